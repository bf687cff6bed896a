package pricing

import (
	"math"
	"slices"

	"github.com/crewpair/crewpair/internal/rulebook"
)

// A usage is what the rest of a duty uses up, packed so that two are compared in one subtraction.
// Each field has a spare bit above it.
type usage uint64

const (
	endBits, flyingBits, countBits = 20, 10, 4

	legsShift    = 0
	sectorsShift = legsShift + countBits + 1
	flyingShift  = sectorsShift + countBits + 1
	flightShift  = flyingShift + flyingBits + 1 // the last arrival of an operated leg, or 0
	endShift     = flightShift + endBits + 1    // the last arrival

	spareBits usage = 1<<(sectorsShift-1) | 1<<(flyingShift-1) | 1<<(flightShift-1) | 1<<(endShift-1) | 1<<(endShift+endBits)

	latestEnd  = 1<<endBits - 1
	mostFlying = 1<<flyingBits - 1
	mostCount  = 1<<countBits - 1
)

func (u usage) legs() int32    { return int32(u >> legsShift & mostCount) }
func (u usage) sectors() int32 { return int32(u >> sectorsShift & mostCount) }
func (u usage) flying() int32  { return int32(u >> flyingShift & mostFlying) }
func (u usage) flight() int32  { return int32(u >> flightShift & latestEnd) }
func (u usage) end() int32     { return int32(u >> endShift) }

// A mark is a usage, raised by some slack, in the form in which others are compared with it.
type mark struct {
	top    usage // with the spare bits set
	fields usage // the spare bits of the fields that the slack has not raised past their greatest values
}

func (u usage) mark(slack usage) mark { return mark{(u + slack) | spareBits, spareBits &^ (u + slack)} }

// over returns 0 if no field of u is above the mark.
func (u usage) over(m mark) usage { return m.fields &^ (m.top - u) }

// plus adds to the counts and the flying, which stop at their greatest values.
func (u usage) plus(v usage) usage {
	sum := u + v
	if over := sum & spareBits; over != 0 {
		for _, field := range [...]usage{mostCount << legsShift, mostCount << sectorsShift, mostFlying << flyingShift} {
			if over&(field<<1) != 0 {
				sum |= field
			}
		}
	}
	return sum &^ spareBits
}

// A tail is a way to end a duty and then get home: a lower bound on its reduced cost, and what it
// uses of the duty. A list of tails is in the order of value.
type tail struct {
	value float64
	used  usage
}

// A stem is the start of a duty, as far as it bears on which tails can follow.
type stem struct {
	envelope              *rulebook.Envelope
	dep                   int32 // of its first leg
	legs, sectors, flying int32
}

// leaves returns a figure that is negative if a tail cannot follow. Whether it can is hard to predict,
// so this has no branch.
func (s *stem) leaves(u usage) int32 {
	const last = rulebook.EnvelopeCounts - 1
	e, legs := s.envelope, min(s.legs+u.legs(), last)&last
	return (e.Span[legs] + s.dep - u.end()) | (e.Flying[legs] - s.flying - u.flying()) |
		(e.Flight[min(s.sectors+u.sectors(), last)&last]+s.dep-u.flight())&-u.flight()
}

func oneIfNotNegative(x int32) int { return int(uint32(^x) >> 31) }

// least returns the least value of a tail that can follow, or +Inf if none is below a threshold.
func (s *stem) least(tails []tail, below float64) float64 {
	for i := range tails {
		if t := &tails[i]; t.value >= below {
			break
		} else if s.leaves(t.used) >= 0 {
			return t.value
		}
	}
	return math.Inf(1)
}

// A sequel is a list of tails with its last one apart, so that the others can be part of another list.
// The last has the value +Inf if there is none.
type sequel struct {
	tails []tail
	last  tail
}

func (a sequel) appendTo(list []tail) []tail {
	if list = append(list, a.tails...); a.last.value < math.Inf(1) {
		list = append(list, a.last)
	}
	return list
}

// least is [stem.least] for all of them.
func (a *sequel) least(s *stem, below float64) float64 {
	if value := s.least(a.tails, below); value < below || a.last.value >= below || s.leaves(a.last.used) < 0 {
		return value
	}
	return a.last.value
}

// merge appends to out the tails of a, and of b with their values raised, that no cheaper one beats.
// A tail is beaten by one that uses at most slack more. No tail of a may beat another of a.
func merge(out, a, b []tail, raise float64, slack usage) []tail {
	first := len(out)
	out = slices.Grow(out, len(a)+len(b))
	room, i, count := out[first:first+len(a)+len(b)], 0, 0
	fresh := len(room) // where the first tail of b is, if there is one yet
	for _, t := range b {
		for t.value += raise; i < len(a) && a[i].value <= t.value; i++ {
			if fresh > count || !beaten(room[fresh:count], a[i].used.mark(slack)) {
				room[count] = a[i]
				count++
			}
		}
		if !beaten(room[:count], t.used.mark(slack)) {
			room[count], fresh = t, min(fresh, count)
			count++
		}
	}
	for _, t := range a[i:] {
		if fresh > count || !beaten(room[fresh:count], t.used.mark(slack)) {
			room[count] = t
			count++
		}
	}
	return out[:first+count]
}

func beaten(rivals []tail, m mark) bool {
	for i := len(rivals) - 1; i >= 0; i-- {
		if rivals[i].used.over(m) == 0 {
			return true
		}
	}
	return false
}
