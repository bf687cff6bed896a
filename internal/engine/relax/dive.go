package relax

import (
	"context"
	"math"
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

// Care says how much a dive spends on each step.
type Care struct {
	// Rounds is how many more it may take to settle the relaxation.
	Rounds int
	// Retries is how often it may take back a step that costs much, and fix other pairings.
	Retries int
}

// Dive fixes pairings of the relaxation, a few at a time, and solves what is left, until nothing is
// left or the cost, with penalties, is bound to pass cutoff. It returns the pairings fixed.
func (m *Master) Dive(ctx context.Context, random *rand.Rand, cutoff float64, care Care) (fixed []*network.Column) {
	m.Pool = slices.DeleteFunc(m.Pool, func(e Entry) bool { return e.Repeats })
	if m.Long {
		return m.diveByTies(ctx, random, cutoff, care.Rounds)
	}
	d := dive{Master: m, Care: care, random: random, rows: float64(len(m.Rows)), enough: max(m.Penalty/4, leftOver*m.Size())}
	for len(m.Rows) > 0 {
		if ctx.Err() != nil || d.value()-m.Wanted > cutoff {
			return append(fixed, m.Round()...)
		}
		picked := d.bestStep(ctx)
		if len(picked) == 0 {
			break
		}
		fixed = append(fixed, picked...)
	}
	return fixed
}

// A dive is what [Master.Dive] keeps from step to step.
type dive struct {
	*Master
	Care
	random *rand.Rand
	rows   float64 // at the start
	enough float64 // a [Master.Wanted] that is worth another round
	spent  float64 // on the pairings fixed
}

func (d *dive) value() float64 { return d.spent + d.Status.Value }

// Most steps of a dive cost next to nothing, and a few strand a leg. One that raises the value by
// more than jump, as a part of a leg's price, gets jumpRounds to recover before it is taken back.
const jump, jumpRounds = 0.3, 2

// bestStep takes steps from the current state until one does not jump, and returns the pairings that the best has fixed.
func (d *dive) bestStep(ctx context.Context) []*network.Column {
	if d.Retries == 0 || len(d.Rows) > mostRowsToRetry {
		return d.step(ctx, math.Inf(1))
	}
	type outcome struct {
		State
		picked        []*network.Column
		spent, wanted float64
	}
	from, fair := outcome{d.State, nil, d.spent, d.Wanted}, d.value()+jump*d.Scale
	best, least := from, math.Inf(1)
	for try := 0; try <= d.Retries && least > fair && (try == 0 || ctx.Err() == nil); try++ {
		d.State, d.spent = from.Clone(), from.spent
		d.indexRows()
		picked := d.step(ctx, fair)
		if d.shunned = append(d.shunned, picked...); len(picked) > 0 && d.value() < least {
			best, least = outcome{d.State, picked, d.spent, d.Wanted}, d.value()
		}
	}
	d.State, d.spent, d.Wanted, d.shunned = best.State, best.spent, best.wanted, nil
	d.indexRows()
	return best.picked
}

// With more rows a step fixes so many pairings that one of them nearly always costs much.
const mostRowsToRetry = 2500

// step fixes some pairings and returns them. A value above fair gets jumpRounds to recover.
func (d *dive) step(ctx context.Context, fair float64) []*network.Column {
	// Late steps have fewer ways out, and where rounds are cheap it pays to make them smaller.
	share := fixShare
	if d.splices() {
		share = max(leastFixShare, fixShare*float64(len(d.Rows))/d.rows)
	}
	picked := d.pick(d.random, share)
	if len(picked) == 0 {
		return nil
	}
	d.spent = d.descend(ctx, picked, d.spent)
	for extra := 0; extra < extraRounds && d.Wanted > d.enough || extra < jumpRounds && d.value() > fair ||
		extra < d.Rounds && d.Status.Infeasible > unsettled; extra++ {
		d.Refine(ctx, 1)
	}
	return picked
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
