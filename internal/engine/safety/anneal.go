package safety

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/crewpair/crewpair/internal/engine/recouple"
)

const (
	// An annealing has so many sweeps, of which the last take no loss.
	sweeps, coldSweeps = 80, 8
	// Its temperature falls between these parts of the price of a mean leg's lateness.
	hot, cold = 0.25, 0.03
	// It leaves at first this part of the allowance unspent, or no trade could be made that costs anything.
	headroom = 0.02
	// The weight changes by at most about this part from one sweep to the next.
	mostSteering = 0.1
)

// trade brings the plans on either side of the budget right up to it, in any time. Trades give up more
// safety than they can buy for the same money, so the dearer plan is tried only if it is the nearer.
func (r *run) trade(ctx context.Context) {
	const nearlyAll = 0.9 // of the time; the rest is for a sweep that takes longer
	if _, over := r.sides(); over != nil && over.Cost-r.budget() < r.budget()-r.Safest.Cost {
		r.anneal(ctx, over, share(ctx, nearlyAll/2))
	}
	r.anneal(ctx, r.Safest, share(ctx, nearlyAll))
}

// anneal lets a plan's crews trade legs, and steers the weight so that they just use up the budget.
// It skips the sweeps for which it has no time.
func (r *run) anneal(ctx context.Context, from *Plan, most time.Duration) {
	if r.Safest.Late <= negligible || ctx.Err() != nil {
		return
	}
	began := time.Now()
	p := recouple.New(r.model, r.Forecast, from.Pairings, len(r.Search.Locked), r.Search.Seed)
	weight, allowance := r.aim(from), max(r.allowance(), negligible)
	scale := weight * from.Late / float64(len(r.model.Timetable.Legs))
	for sweep := 0; sweep < sweeps && ctx.Err() == nil; sweep++ {
		if due := int(sweeps * float64(time.Since(began)) / float64(max(most, 1))); due > sweep {
			sweep, r.Cut = min(due, sweeps-1), true
		}
		c := recouple.Climate{Weight: weight, Room: r.budget() - from.Cost - p.Dearer}
		warmth := 1 - float64(sweep)/(sweeps-coldSweeps)
		if warmth > 0 {
			c.Temperature = scale * cold * math.Pow(hot/cold, warmth)
		}
		p.Sweep(c)
		unspent := (r.budget()-from.Cost-p.Dearer)/allowance - headroom*warmth
		if c.Room < -negligible {
			unspent = -mostSteering // a plan is worth nothing until it is within the budget
		}
		weight *= math.Exp(min(max(unspent, -mostSteering), mostSteering))
	}
	r.consider(r.measure(slices.Concat(r.Search.Locked, p.Pairings()), r.aim(from)))
}
