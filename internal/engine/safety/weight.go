package safety

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/search"
)

const (
	// On airlines' weeks the weight that spends an allowance is about so many times the allowance over
	// the cheapest plan's lateness, and it grows as the allowance to the power steepness. The search
	// only starts from these.
	firstGuess, steepness = 6, 1.6
	// The bend of the curve is looked for at this part of the allowance.
	bend = 0.3
	// One try's weight differs from that of the plan it is aimed from by at most longestStride. While
	// all lie on one side of the budget it is at least leastStride, or the search would keep that plan.
	longestStride, leastStride = 16, 1.1
	mostTries                  = 12
	// The tries end with one that leaves at most onTarget of the allowance. After mostNear that are within
	// nearEnough of it they may leave that much, since their gaps scatter them more than their weights do.
	onTarget, nearEnough, mostNear = 0.03, 0.2, 3

	// A close try ends at this part of Spend as its gap, or at widestGap. A rough one may be eight times as far off.
	gapPerSpend, widestGap = 0.025, 0.0005
	// leastSpend stands in for a smaller Spend where a scale is needed.
	leastSpend = 1e-4
)

func (r *run) guess() float64 {
	return firstGuess * max(r.Spend, leastSpend) * max(r.Cheapest.Cost, 1) / max(r.Cheapest.Late, negligible)
}

func (r *run) gap() float64 { return min(gapPerSpend*max(r.Spend, r.Search.Gap), widestGap) }

// findWeight searches the whole timetable under one weight after another, until a plan is near the
// budget or no plan lies between those on either side of it.
func (r *run) findWeight(ctx context.Context) error {
	weight, onChord, near := r.guess(), false, 0
	if r.hurried {
		weight *= math.Pow(1-nearEnough, steepness) // trades can spend what is left, but hardly undo too much
	}
	for range mostTries {
		if r.Safest.Late <= negligible {
			break
		}
		known := r.byCost()
		p, proved, err := r.try(ctx, weight, false)
		if p == nil {
			return err
		}
		same := slices.ContainsFunc(known, func(q *Plan) bool {
			return math.Abs(q.Cost-p.Cost) < negligible && math.Abs(q.Late-p.Late) < negligible
		})
		if math.Abs(p.Cost-r.budget()) <= nearEnough*r.allowance() {
			near++
		}
		unspent := r.budget() - r.Safest.Cost
		lands := unspent <= onTarget*r.allowance() || unspent <= nearEnough*r.allowance() && near >= mostNear
		if same && onChord || !proved && lands && r.Safest.weight > 0 {
			break
		}
		weight, onChord = r.nextWeight(same || proved)
	}
	return nil
}

// try searches the whole timetable under a weight, and reports whether its plan is the best under
// that. It returns no plan if there is no time to find one.
func (r *run) try(ctx context.Context, weight float64, rough bool) (p *Plan, proved bool, err error) {
	opts := search.Options{Gap: r.gap(), Locked: r.Search.Locked}
	if rough || r.hurried {
		opts.Gap *= 8
	}
	if ctx.Err() != nil || r.effort > share(ctx, 1.0/wariness) {
		r.Cut = true
		return nil, false, nil
	}
	start := slices.MinFunc(append(r.byCost(), r.Safest), func(p, q *Plan) int { return cmp.Compare(p.Cost+weight*p.Late, q.Cost+weight*q.Late) })
	opts.Starts = append(opts.Starts, start.Pairings)
	p, out, err := r.weigh(ctx, weight, opts, term{0.5, wideGap})
	if err != nil {
		return nil, false, err
	}
	r.whole, r.floors = append(r.whole, p), append(r.floors, floor{weight, out.Bound})
	r.consider(p)
	return p, out.Optimal, nil
}

// byCost lists the plans of whole searches that cover as much as the cheapest, with that and some
// more. Of equally dear ones the safer comes first.
func (r *run) byCost(more ...*Plan) []*Plan {
	plans := slices.Concat(r.whole, more, []*Plan{r.Cheapest})
	plans = slices.DeleteFunc(plans, func(p *Plan) bool { return p.Uncovered > r.Cheapest.Uncovered })
	slices.SortStableFunc(plans, func(p, q *Plan) int { return cmp.Or(cmp.Compare(p.Cost, q.Cost), cmp.Compare(p.Late, q.Late)) })
	return plans
}

// sides returns the safest plan of a whole search within the budget, and the cheapest beyond it that is
// safer still, or nil. Of two that are alike, the first has the heavier weight.
func (r *run) sides() (within, over *Plan) {
	for _, p := range r.byCost() {
		switch {
		case !r.affords(p):
			if over == nil && p.Late < within.Late-negligible {
				over = p
			}
		case within == nil || p.Late < within.Late-negligible || p.Late <= within.Late+negligible && p.weight > within.weight:
			within = p
		}
	}
	return within, over
}

// nextWeight aims at the budget. Where searches are exact it takes the weight under which the plans on
// either side of the budget are equally good, since that finds any plan below their chord.
func (r *run) nextWeight(exact bool) (weight float64, onChord bool) {
	within, over := r.sides()
	byWeight := func(p, q *Plan) int { return cmp.Compare(p.weight, q.weight) }
	switch {
	case over == nil:
		heaviest := slices.MaxFunc(r.whole, byWeight)
		return max(r.aim(heaviest), heaviest.weight*leastStride), false
	case exact:
		return (over.Cost - within.Cost) / (within.Late - over.Late), true
	case within.weight == 0:
		return min(r.aim(over), slices.MinFunc(r.whole[1:], byWeight).weight/leastStride), false
	case r.extra(within) <= negligible || within.weight >= over.weight:
		return r.aim(over), false
	}
	along := math.Log(r.allowance()/r.extra(within)) / math.Log(r.extra(over)/r.extra(within))
	return within.weight * math.Pow(over.weight/within.weight, along), false
}

// aim returns the weight that should spend the allowance, judged by one plan.
func (r *run) aim(from *Plan) float64 {
	if from.weight == 0 {
		return r.guess()
	}
	stride := math.Pow(max(r.allowance(), negligible)/max(r.extra(from), negligible), steepness)
	return from.weight * min(max(stride, 1.0/longestStride), longestStride)
}

// fillCurve looks for what a smaller allowance and a larger one would buy, where no plan shows it yet.
func (r *run) fillCurve(ctx context.Context) error {
	if r.Spend == 0 || r.Cheapest.Late <= negligible {
		return nil
	}
	aimed := r.aim(r.Safest)
	for _, part := range []float64{bend, beyond} {
		shows := func(p *Plan) bool { return math.Abs(r.extra(p)-part*r.allowance()) < 2*nearEnough*part*r.allowance() }
		if slices.ContainsFunc(r.byCost(), shows) || part > 1 && r.Safest.Late <= negligible {
			continue
		}
		if _, _, err := r.try(ctx, aimed*math.Pow(part, steepness), true); err != nil {
			return err
		}
	}
	return nil
}
