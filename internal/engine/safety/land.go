package safety

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/crewpair/crewpair/internal/engine/search"
	"github.com/crewpair/crewpair/pairing"
)

const (
	// windowLegs is about how many legs are planned anew at a time. A small plan has fewestWindows.
	windowLegs, fewestWindows = 600, 3
	mostSweeps                = 6
	// The landing ends after a sweep that takes less than this part off the lateness.
	leastGain = 0.01
	// The weight changes by at most this factor from one window to the next.
	mostCorrection = 1.5
	// A window may at first take so many times its share of the time left for its sweep.
	firstPatience = 1.5
)

// A landing brings a plan to the budget, from either side, by planning one stretch of time after another
// anew. It steers the weight so that a sweep through the timetable just uses up what is left.
type landing struct {
	*run
	plan     *Plan
	weight   float64
	patience float64
}

func (r *run) land(ctx context.Context) error {
	within, over := r.sides()
	l := &landing{run: r, plan: within, patience: firstPatience}
	if over != nil {
		l.plan = r.blend(within, over)
		if r.consider(l.plan); over.Cost-r.budget() < r.budget()-l.plan.Cost {
			l.plan = over
		}
	}
	if r.hurried {
		return nil
	}
	l.weight = r.aim(l.plan)
	for sweep := 0; sweep < mostSweeps && r.Safest.Late > negligible && ctx.Err() == nil; sweep++ {
		before := r.Safest.Late
		if err := l.sweep(ctx, sweep); err != nil {
			return err
		}
		if r.Safest.Late > (1-leastGain)*before && (r.affords(l.plan) || sweep > 0) {
			break
		}
	}
	return nil
}

func (l *landing) sweep(ctx context.Context, number int) error {
	legs := len(l.model.Timetable.Legs)
	windows, spent := max(legs/windowLegs, fewestWindows), l.extra(l.plan)
	for k := 0; k < windows && ctx.Err() == nil; k++ {
		// Each sweep cuts the plan in other places, by the golden ratio.
		locked, free := l.split((float64(k)+float64(number)*math.Phi)/float64(windows), 1/float64(windows))
		if len(free) == 0 {
			continue
		}
		left := float64(windows - k)
		opts := search.Options{Gap: l.gap() / float64(windows), Locked: locked, Starts: [][]pairing.Pairing{free}}
		part := min(1, l.patience/left)
		began, most := time.Now(), share(ctx, part)
		p, _, err := l.weigh(ctx, l.weight, opts, term{part, math.Inf(1)})
		if err != nil {
			return err
		}
		if time.Since(began) >= most && p.Late > l.plan.Late-negligible && p.Cost > l.plan.Cost-negligible {
			l.patience *= 2 // it had no time to tell anything about the weight
			continue
		}
		// What the window costs above its part of the cheapest plan, and what the next ones should.
		got := spent/float64(windows) + p.Cost - l.plan.Cost
		stuck := math.Abs(p.Cost-l.plan.Cost) < negligible
		if l.consider(p); l.affords(p) || p.Cost < l.plan.Cost {
			l.plan = p
		}
		if k == windows-1 {
			spent, left = l.extra(l.plan), float64(windows+1)
		}
		wanted := spent/float64(windows) + (l.budget()-l.plan.Cost)/(left-1)
		correction := max(wanted, negligible) / max(got, negligible)
		if stuck && !l.affords(l.plan) {
			correction = min(correction, 1/leastStride)
		}
		l.weight *= min(max(correction, 1/mostCorrection), mostCorrection)
	}
	return nil
}

// split frees a part of the plan's pairings, in the order of their middles in time, from some part of the way on.
func (l *landing) split(from, part float64) (locked, free []pairing.Pairing) {
	own := len(l.Search.Locked)
	rest := slices.Clone(l.plan.Pairings[own:])
	middle := func(p pairing.Pairing) int64 { return int64(l.model.Departure(int32(p.Steps[len(p.Steps)/2].Leg))) }
	slices.SortStableFunc(rest, func(p, q pairing.Pairing) int { return cmp.Compare(middle(p), middle(q)) })
	n := float64(len(rest))
	first, count := int(math.Mod(from, 1)*n), int(math.Ceil(part*n))
	rest = slices.Concat(rest[first:], rest[:first])
	return slices.Concat(l.plan.Pairings[:own], rest[count:]), rest[:count]
}
