package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/plan"
	"github.com/crewpair/crewpair/internal/engine/proof"
	"github.com/crewpair/crewpair/internal/engine/relax"
	"github.com/crewpair/crewpair/timetable"
)

const (
	// openingRounds is the pricing that a window gets before its dive.
	openingRounds = 3
	// strayRides is the part of the legs that a window may ride although the guide does not.
	strayRides = 0.1
	// rideReach is how long before or after a freed leg a crew may ride.
	rideReach = timetable.Day
	// A dive goes on until it is worse than the old pairings by cutoffShare of their gap, since a
	// part of it may still be better.
	cutoffShare = 0.5
	// A large window favours the old pairings by about this part of a leg's price. Of the many ties it then
	// keeps those, so that its changes fall into small groups, which can be judged apart.
	loyalty = 0.004
	// A new attempt avoids the best plan's pairings by about so much, or most would end in the same place.
	novelty = 0.005
)

// A planner dives, in a window or through the whole problem.
type planner struct {
	*relax.Master
	model *network.Model
}

func newPlanner(p *plan.Problem, spread bool) *planner {
	m := relax.NewMaster(&p.Relaxation, spread)
	m.Gentle = p.Long
	return &planner{m, p.Model}
}

// heaviest returns the most weight with which a dive sets out. Under more, long columns throw the prices about.
func (m *planner) heaviest() float64 {
	if m.Long {
		return m.BaseWeight / 5
	}
	return 2 * m.BaseWeight
}

// replan solves a window's relaxation and dives in it.
func (m *planner) replan(ctx context.Context, w *window) proof.Finding {
	began := m.Work()
	m.enter(w)
	old := m.Penalty * float64(len(w.uncovered))
	for _, c := range w.freed {
		old += c.Cost
	}
	var fixed []*network.Column
	if m.Refine(ctx, openingRounds) {
		cutoff := old + cutoffShare*(old-m.Status.Value+m.Wanted)
		if relax.Excess(w.sideSums) > plan.SideEpsilon {
			cutoff = math.Inf(1)
		}
		fixed = m.Dive(ctx, w.random, cutoff, relax.Care{})
	}
	return proof.Finding{Pairings: fixed, Work: m.Work() - began + m.Legs}
}

// enter sets the state to that of a window, warm from its guide.
func (m *planner) enter(w *window) {
	g := w.guide
	start := g.State
	start.Pool = nil
	m.State = start.Clone()
	m.Restock(w.size >= relax.SplicedFrom)
	m.Weight, m.Wanted = min(m.Weight, m.heaviest()), 0
	clear(m.Uses)
	m.Rows = append(append(m.Rows[:0], w.uncovered...), w.spare...)
	for k := range m.SideTarget {
		// A margin keeps the dive's last, forced steps from breaking the share.
		if m.SideTarget[k] = -w.sideSums[k]; k < len(m.Sides.Shares) {
			m.SideTarget[k] -= 2 * w.random.Float64()
		}
	}
	for _, c := range w.freed {
		m.Rows = append(m.Rows, c.Rows...)
		m.Sides.Add(m.SideTarget, c, 1)
		m.AllowRides(c)
	}
	slices.Sort(m.Rows)
	for _, leg := range m.Rows {
		m.Uses[leg] |= network.Operate
	}
	if m.model.Book.Deadheads {
		m.allowRidesNear(w)
	}
	for _, leg := range m.Rows {
		for _, j := range g.Starting[leg] {
			if m.AllLive(g.Pool[j].Column) {
				m.Pool = append(m.Pool, g.Pool[j])
			}
		}
	}
	m.Admit(w.freed)
	m.Narrow()
	if m.Spliced && w.size >= relax.SplicedFrom {
		mean := loyalty * m.Scale * (0.5 + w.random.Float64())
		m.Favour(w.freed, func() float64 { return mean * w.random.ExpFloat64() })
	}
	if w.desperate {
		m.Penalty *= float64(int(1) << w.random.IntN(4))
		m.Weight = max(m.Weight, m.Penalty/float64(int(16)<<w.random.IntN(4)))
	}
}

// allowRidesNear lets crews ride legs that leave within rideReach of a row.
func (m *planner) allowRidesNear(w *window) {
	slot := func(leg int32) timetable.Minutes { return m.model.Departure(leg) / (rideReach / 4) }
	busy := map[timetable.Minutes]bool{}
	slots := (m.model.Timetable.Period + rideReach/4 - 1) / (rideReach / 4)
	for _, leg := range m.Rows {
		for s := slot(leg) - 4; s <= slot(leg)+4; s++ {
			if slots > 0 {
				busy[s.Mod(slots)] = true
			} else {
				busy[s] = true
			}
		}
	}
	for leg := range int32(m.Legs) {
		if busy[slot(leg)] && (w.desperate || w.guide.Uses[leg]&network.Ride != 0 || w.random.Float64() < strayRides) {
			m.Uses[leg] |= network.Ride
		}
	}
}

// diveWhole dives from the guide itself, with the old plan's pairings dearer by about shun, as a part of a leg's price.
// What the dive leaves uncovered is covered at any cost, if need be from the old plan, or one leg would make
// the whole dive worthless.
func (m *planner) diveWhole(ctx context.Context, old *plan.Plan, g *relax.Guide, random *rand.Rand, care relax.Care, shun float64) proof.Finding {
	began := m.Work()
	if m.State = g.Clone(); shun > 0 {
		m.Favour(old.Columns(), func() float64 { return -shun * m.Scale * random.ExpFloat64() })
	}
	m.Pool = slices.DeleteFunc(m.Pool, func(e relax.Entry) bool { return e.Repeats })
	m.Weight = min(max(m.Weight, m.BaseWeight), m.heaviest())
	m.Refine(ctx, 1)
	pl := plan.NewPlan(old.Problem)
	pl.Fill(m.Dive(ctx, random, math.Inf(1), care))
	if pl.Uncovered > old.Uncovered {
		pl.Cover(append(old.Columns(), g.Columns()...))
	}
	if pl.Uncovered > old.Uncovered {
		pl.Construct(ctx)
	}
	return proof.Finding{Pairings: pl.Columns(), Work: m.Work() - began}
}
