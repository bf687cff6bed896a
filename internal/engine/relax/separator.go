package relax

import (
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
)

// A separator looks for odd sets of legs that the columns in use break. Of the legs that are in just the
// same columns it sees only the first, since the others would give the same sets.
type separator struct {
	used  []usedColumn
	byLeg [][]int32
	gain  []float64 // by leg: what adding it would add to the left-hand side

	near   []int32 // the legs that share a column with the set
	listed []bool  // by leg: it is in near, or in the set
}

type usedColumn struct {
	legs []int32
	x    float64 // negated while an odd number of its legs are in the set
}

type brokenCut struct {
	legs      []int32
	violation float64
}

func newSeparator(m *Master) *separator {
	s := &separator{byLeg: make([][]int32, m.Legs), gain: make([]float64, m.Legs), listed: make([]bool, m.Legs)}
	for _, e := range m.Pool {
		if e.X < Support || e.Repeats || len(e.Rows) < 2 {
			continue
		}
		for _, leg := range e.Rows {
			s.byLeg[leg] = append(s.byLeg[leg], int32(len(s.used)))
		}
		s.used = append(s.used, usedColumn{x: e.X})
	}
	seen := map[uint64]bool{}
	for _, leg := range m.Rows {
		key := uint64(0)
		for _, d := range s.byLeg[leg] {
			key = network.Mix(key + uint64(d) + 1)
		}
		if seen[key] {
			s.byLeg[leg] = nil
		}
		seen[key] = true
		for _, d := range s.byLeg[leg] {
			s.used[d].legs = append(s.used[d].legs, leg)
		}
	}
	return s
}

// neighbours lists the later legs that share a column with leg some of the time, but not always.
func (s *separator) neighbours(leg int32) (others []int32) {
	s.add(leg)
	for _, other := range s.near {
		if g := s.gain[other]; other > leg && g > leastViolation && g < 1-leastViolation {
			others = append(others, other)
		}
	}
	s.empty([]int32{leg})
	return others
}

// add puts a leg into the set.
func (s *separator) add(leg int32) {
	if k := slices.Index(s.near, leg); k >= 0 {
		s.near = slices.Delete(s.near, k, k+1)
	}
	s.listed[leg] = true
	for _, d := range s.byLeg[leg] {
		c := &s.used[d]
		for _, other := range c.legs {
			if s.gain[other] += c.x; !s.listed[other] {
				s.listed[other], s.near = true, append(s.near, other)
			}
		}
		c.x = -c.x
	}
}

// empty takes all legs out of the set.
func (s *separator) empty(set []int32) {
	for _, leg := range set {
		for _, d := range s.byLeg[leg] {
			s.used[d].x = -s.used[d].x
		}
	}
	for _, leg := range append(s.near, set...) {
		s.gain[leg], s.listed[leg] = 0, false
	}
	s.near = s.near[:0]
}

// grow adds to two legs, one at a time, the leg that breaks the cut most, and returns the best odd set met.
func (s *separator) grow(first, second int32) (best brokenCut) {
	set, used := make([]int32, 0, largestCut), 0.0
	for next := first; next >= 0 && len(set) < largestCut; {
		used += s.gain[next]
		s.add(next)
		set = append(set, next)
		violation := used - float64(len(set)/2)
		if len(set)%2 == 1 && violation > best.violation+leastViolation/2 {
			best = brokenCut{slices.Sorted(slices.Values(set)), violation}
		}
		if next = second; len(set) > 1 {
			next = s.mostGainful()
		}
	}
	s.empty(set)
	return best
}

func (s *separator) mostGainful() int32 {
	best, most := int32(-1), Support
	for _, leg := range s.near {
		if s.gain[leg] > most {
			best, most = leg, s.gain[leg]
		}
	}
	return best
}
