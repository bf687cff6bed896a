package relax

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
)

const (
	// Between two steps a dive prices once, with diveSweeps before and after.
	diveSweeps = 30
	// It prices up to extraRounds more while the columns found are worth a good part of a penalty,
	// since they then cover legs that the pool cannot, and more than leftOver of the whole.
	extraRounds, leftOver = 4, 0.001
	// The relaxation is unsettled while its rows are off by more than this in all.
	unsettled = 0.3
	// A column of at least this value goes on as a deadhead when it loses a leg.
	worthKeeping = 0.05
)

// Refine runs rounds of pricing within a dive, and reports whether ctx let it finish.
func (m *Master) Refine(ctx context.Context, rounds int) bool {
	m.Pricer.Restrict(m.Uses)
	solve := func() {
		m.closeFullCaps()
		m.Solve(m.sweepsInDive())
	}
	solve()
	for range rounds {
		// The stock lacks the odd duties that cover a stranded leg.
		if m.splices() && m.Uncovered() < unsettled {
			if !m.spliceRound(ctx, diveSearch, solve) {
				return false
			}
			continue
		}
		if !m.generate(ctx, diveSearch) {
			return false
		}
		solve()
	}
	return true
}

// sweepsInDive lets a small relaxation settle further. That costs little beside pricing it, and a dive
// that goes on before the prices have felt its last step strands legs.
func (m *Master) sweepsInDive() int {
	const effort, most = 180_000, 90
	if !m.Spliced && !m.Long {
		return diveSweeps
	}
	return min(max(effort/(1+len(m.Rows)), diveSweeps), most)
}

// Dive fixes pairings of the relaxation, a few at a time, and solves what is left, until nothing is
// left or the cost, with penalties, is bound to pass cutoff. It returns the pairings fixed.
// After each step it may take care more rounds to settle the relaxation.
func (m *Master) Dive(ctx context.Context, random *rand.Rand, cutoff float64, care int) (fixed []*network.Column) {
	m.Pool = slices.DeleteFunc(m.Pool, func(e Entry) bool { return e.Repeats })
	if m.Long {
		return m.diveByTies(ctx, random, cutoff, care)
	}
	cost, rows, enough := 0.0, float64(len(m.Rows)), max(m.Penalty/4, leftOver*m.Size())
	for len(m.Rows) > 0 {
		if ctx.Err() != nil || cost+m.Status.Value-m.Wanted > cutoff {
			return append(fixed, m.Round()...)
		}
		// Late steps have fewer ways out, and where rounds are cheap it pays to make them smaller.
		share := fixShare
		if m.splices() {
			share = max(leastFixShare, fixShare*float64(len(m.Rows))/rows)
		}
		picked := m.pick(random, share)
		if len(picked) == 0 {
			break
		}
		fixed, cost = append(fixed, picked...), m.descend(ctx, picked, cost)
		for extra := 0; extra < extraRounds && m.Wanted > enough || extra < care && m.Status.Infeasible > unsettled; extra++ {
			m.Refine(ctx, 1)
		}
	}
	return fixed
}

// descend is one step of a dive: it fixes some pairings and prices once. It returns spent with their cost added.
func (m *Master) descend(ctx context.Context, picked []*network.Column, spent float64) float64 {
	for _, c := range picked {
		spent += c.Cost
	}
	m.fix(picked)
	m.Refine(ctx, 1)
	return spent
}

// fix takes the legs of some pairings out of the relaxation. A column in use that loses a leg goes
// on riding it, where that is allowed.
func (m *Master) fix(columns []*network.Column) {
	for _, c := range columns {
		m.Sides.Add(m.SideTarget, c, -1)
		for _, leg := range c.Rows {
			m.Uses[leg] &^= network.Operate
		}
	}
	var riders []*network.Column
	for _, e := range m.Pool {
		if e.X > worthKeeping && !m.AllLive(e.Column) && slices.ContainsFunc(e.Rows, m.Live) {
			if c := m.Source.Riding(e.Column, func(leg int32) bool { return !m.Live(leg) }); c != nil {
				m.AllowRides(c)
				riders = append(riders, c)
			}
		}
	}
	m.Narrow()
	m.Admit(riders)
}
