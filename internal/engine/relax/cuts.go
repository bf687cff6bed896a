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
