package relax

import (
	"cmp"
	"context"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/pricing"
)

// A cutIndex finds the cuts that a column uses.
type cutIndex struct {
	byLeg [][]int32
	legs  []int32 // those whose list is not empty
	odd   []bool  // by cut
}

// IndexCuts brings the index up to date with the cuts.
func (m *Master) IndexCuts() { m.cutIndex.set(m.Legs, m.cuts) }

func (x *cutIndex) set(legs int, cuts []pricing.Cut) {
	if x.byLeg == nil {
		x.byLeg = make([][]int32, legs)
	}
	for _, leg := range x.legs {
		x.byLeg[leg] = x.byLeg[leg][:0]
	}
	x.legs, x.odd = x.legs[:0], slices.Grow(x.odd[:0], len(cuts))[:len(cuts)]
	for k, cut := range cuts {
		for _, leg := range cut.Legs {
			x.legs, x.byLeg[leg] = append(x.legs, leg), append(x.byLeg[leg], int32(k))
		}
	}
}

// uses calls use once for each unit of a cut that the column uses.
func (x *cutIndex) uses(c *network.Column, use func(cut int32)) {
	for _, leg := range c.Rows {
		for _, cut := range x.byLeg[leg] {
			if x.odd[cut] = !x.odd[cut]; !x.odd[cut] {
				use(cut)
			}
		}
	}
	for _, leg := range c.Rows {
		for _, cut := range x.byLeg[leg] {
			x.odd[cut] = false
		}
	}
}

// Support is the least value of a column that counts as used.
const Support = 1e-3

const (
	// leastViolation is by how much a cut must be broken to be added.
	leastViolation = 0.1
	// cutsPerLeg bounds the new cuts that share a leg in one round.
	cutsPerLeg = 2
	// largestCut is the most legs in a cut.
	largestCut = 11
)

// A separator looks for odd sets of legs that the columns in use break.
type separator struct {
	used      []Entry
	byLeg     [][]int32
	redundant []bool    // by leg: an earlier one is in the same columns, so it would start the same sets
	count     []int32   // by column: its legs in the set
	gain      []float64 // by leg: what adding it would add to the left-hand side
}

type brokenCut struct {
	legs      []int32
	violation float64
}

// DropSlackCuts drops the cuts that do not bind.
func (s *State) DropSlackCuts() {
	s.keepCuts(func(k int) bool { return s.CutPrice[k] < 0 || s.cutSlack[k] < leastViolation })
}

// Separate adds cuts that the current point breaks, and returns how many.
func (m *Master) Separate(ctx context.Context) int {
	s, least := newSeparator(m), leastViolation
	if m.splices() {
		least /= 3 // such cuts gain little each, but their rounds are cheap
	}
	var found []brokenCut
	for _, leg := range m.Rows {
		if ctx.Err() != nil {
			return 0
		}
		if s.redundant[leg] {
			continue
		}
		for _, second := range s.neighbours(leg) {
			if cut := s.grow(leg, second); cut.violation >= least {
				found = append(found, cut)
			}
		}
	}
	slices.SortFunc(found, func(a, b brokenCut) int {
		return cmp.Or(cmp.Compare(b.violation/float64(len(b.legs)), a.violation/float64(len(a.legs))), slices.Compare(a.legs, b.legs))
	})
	found = slices.CompactFunc(found, func(a, b brokenCut) bool { return slices.Equal(a.legs, b.legs) })
	m.LpWork += 100 * len(s.used)
	load, added := make([]int, m.Legs), 0
	for _, cut := range found {
		if slices.ContainsFunc(cut.legs, func(leg int32) bool { return load[leg] >= cutsPerLeg }) ||
			slices.ContainsFunc(m.cuts, func(old pricing.Cut) bool { return slices.Equal(old.Legs, cut.legs) }) {
			continue
		}
		made, followed := m.Source.NewCut(cut.legs, m.cuts)
		if !followed && !m.Listed {
			continue
		}
		for _, leg := range cut.legs {
			load[leg]++
		}
		m.cuts, m.CutPrice, m.cutSlack = append(m.cuts, made), append(m.CutPrice, 0), append(m.cutSlack, 0)
		added++
	}
	return added
}

func newSeparator(m *Master) *separator {
	s := &separator{byLeg: make([][]int32, m.Legs), gain: make([]float64, m.Legs)}
	for _, e := range m.Pool {
		if e.X < Support || e.Repeats || len(e.Rows) < 2 {
			continue
		}
		for _, leg := range e.Rows {
			s.byLeg[leg] = append(s.byLeg[leg], int32(len(s.used)))
		}
		s.used = append(s.used, e)
	}
	s.count, s.redundant = make([]int32, len(s.used)), make([]bool, m.Legs)
	seen := map[uint64]bool{}
	for _, leg := range m.Rows {
		key := uint64(0)
		for _, d := range s.byLeg[leg] {
			key = network.Mix(key + uint64(d) + 1)
		}
		s.redundant[leg], seen[key] = seen[key], true
	}
	return s
}

// neighbours lists the later legs that share a column with leg some of the time, but not always.
func (s *separator) neighbours(leg int32) (others []int32) {
	s.toggle(leg, 1)
	for _, d := range s.byLeg[leg] {
		for _, other := range s.used[d].Rows {
			if g := s.gain[other]; other > leg && !s.redundant[other] && g > leastViolation && g < 1-leastViolation && !slices.Contains(others, other) {
				others = append(others, other)
			}
		}
	}
	s.toggle(leg, -1)
	return others
}

// toggle puts a leg into the set or takes it out.
func (s *separator) toggle(leg, sign int32) {
	for _, d := range s.byLeg[leg] {
		s.count[d] += sign
		change := s.used[d].X
		if s.count[d]%2 == 0 {
			change = -change
		}
		for _, other := range s.used[d].Rows {
			s.gain[other] += change
		}
	}
}

// grow adds to two legs, one at a time, the leg that breaks the cut most, and returns the best odd set met.
func (s *separator) grow(first, second int32) (best brokenCut) {
	set, used := make([]int32, 0, largestCut), 0.0
	for next := first; next >= 0 && len(set) < largestCut; {
		used += s.gain[next]
		s.toggle(next, 1)
		set = append(set, next)
		if violation := used - float64(len(set)/2); len(set)%2 == 1 && violation > best.violation+leastViolation/2 {
			best = brokenCut{slices.Sorted(slices.Values(set)), violation}
		}
		if next = second; len(set) > 1 {
			next = s.mostGainful(set)
		}
	}
	for _, leg := range set {
		s.toggle(leg, -1)
	}
	return best
}

func (s *separator) mostGainful(set []int32) int32 {
	best, most := int32(-1), Support
	for _, leg := range set {
		for _, d := range s.byLeg[leg] {
			for _, other := range s.used[d].Rows {
				if s.gain[other] > most && !slices.Contains(set, other) {
					best, most = other, s.gain[other]
				}
			}
		}
	}
	return best
}
