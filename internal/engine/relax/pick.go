package relax

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
)

const (
	// A column of at least this value is fixed at next to no cost to the relaxation.
	nearlyOne = 0.97
	// One step of a dive also fixes at most fixShare of the fractional pairings, none of them more than
	// fixSpread below the best.
	fixShare, leastFixShare, fixSpread = 0.1, 0.05, 0.3
	// diveNoise is added to the values at random, so that dives from one point differ.
	diveNoise = 0.2
	// shunning is taken off the value of a column whose fixing has been taken back.
	shunning = 0.5
	// A column of at least this value is a rival of those that share a leg with it.
	rivalValue = 0.3
)

// byValue lists the columns in use, highest value first after adding noise.
func (s *State) byValue(noise func(*network.Column) float64) (used []Entry) {
	for _, e := range s.Pool {
		if e.X >= Support && !e.Repeats {
			e.reduced = -e.X - noise(e.Column)
			used = append(used, e)
		}
	}
	slices.SortFunc(used, func(a, b Entry) int { return cmp.Or(cmp.Compare(a.reduced, b.reduced), cmp.Compare(a.Key, b.Key)) })
	return used
}

// A claim says how far the columns picked so far bear on a row.
type claim uint8

const (
	contested claim = iota + 1 // a rival of one of them covers it
	taken
)

// pick chooses disjoint columns to fix: those near one, and a share of the others, if that is positive, that are
// far enough apart not to compete for the same alternatives.
func (m *Master) pick(random *rand.Rand, share float64) (picked []*network.Column) {
	used := m.byValue(func(c *network.Column) float64 {
		if slices.Contains(m.shunned, c) {
			return diveNoise*random.Float64() - shunning
		}
		return diveNoise * random.Float64()
	})
	rivals, fractional := m.rivals(used)
	claims := make([]claim, len(m.Rows))
	claimed := func(c *network.Column, level claim) bool {
		return slices.ContainsFunc(c.Rows, func(leg int32) bool { return claims[m.rowOf[leg]] >= level })
	}
	stake := func(c *network.Column, level claim) {
		for _, leg := range c.Rows {
			claims[m.rowOf[leg]] = max(claims[m.rowOf[leg]], level)
		}
	}
	quota, best, room := 1+int(share*fractional), 0.0, slices.Clone(m.SideTarget)
	for _, e := range used {
		sure := e.X >= nearlyOne
		if claimed(e.Column, taken) || !m.Sides.WithinCaps(room, 1, e.Column) || !sure && (share == 0 || quota == 0 || e.X < best-fixSpread || claimed(e.Column, contested)) {
			continue
		}
		picked = append(picked, e.Column)
		m.Sides.Add(room, e.Column, -1)
		if stake(e.Column, taken); sure {
			continue
		}
		quota, best = quota-1, max(best, e.X)
		for _, leg := range e.Rows {
			for _, rival := range rivals[m.rowOf[leg]] {
				stake(rival, contested)
			}
		}
	}
	m.LpWork += 20 * len(used)
	return picked
}

// rivals lists the fractional columns of some weight by row, and adds up the values of all fractional ones.
func (m *Master) rivals(used []Entry) (byRow [][]*network.Column, fractional float64) {
	byRow = make([][]*network.Column, len(m.Rows))
	for _, e := range used {
		if e.X >= nearlyOne {
			continue
		}
		if fractional += e.X; e.X > rivalValue {
			for _, leg := range e.Rows {
				byRow[m.rowOf[leg]] = append(byRow[m.rowOf[leg]], e.Column)
			}
		}
	}
	return byRow, fractional
}

// Round makes disjoint pairings from the current point at once, highest value first.
func (m *Master) Round() (rounded []*network.Column) {
	taken := make([]bool, m.Legs)
	take := func(c *network.Column) {
		if c.Repeats || slices.ContainsFunc(c.Rows, func(leg int32) bool { return taken[leg] }) {
			return
		}
		for _, leg := range c.Rows {
			taken[leg] = true
		}
		rounded = append(rounded, c)
	}
	for _, e := range m.byValue(func(*network.Column) float64 { return 0 }) {
		take(e.Column)
	}
	for _, e := range m.Pool {
		take(e.Column)
	}
	return rounded
}
