// Package safety spends a part of a plan's cost on making it less likely to run late.
//
// It gives each minute of expected lateness a weight, and has the cheapest plan found under that
// price. The weight that just uses up the allowance is not known beforehand, so it is searched for.
// docs/delays.md describes the method.
package safety

import (
	"context"
	"slices"
	"time"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/search"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/pairing"
	"github.com/crewpair/crewpair/timetable"
)

const (
	// negligible is the rounding error of a sum of costs or of lateness, in minutes.
	negligible = 1e-6
	// The curve of lateness against cost goes on to about so many times the allowance.
	beyond = 2
)

// Options say what a run is to achieve.
type Options struct {
	Forecast rulebook.Forecast
	Spend    float64 // the extra cost, as a part of the cheapest plan's

	// Search is for the cheapest plan. Its Progress also hears of each safer one.
	Search search.Options
	// Polish is given each plan that a search finds, and returns one that costs no more.
	Polish func([]pairing.Pairing) []pairing.Pairing
	// Legal reports whether legal pairings that operate no leg twice keep the rules for a whole plan.
	Legal func([]pairing.Pairing) bool
}

// A Plan is a legal one. Its cost is in the terms of the search, and without the price of its risk.
type Plan struct {
	Pairings   []pairing.Pairing // the locked ones first
	Uncovered  int
	Cost, Late float64

	weight float64 // under which it was found
}

// An Outcome is the result of a run with bases.
type Outcome struct {
	First            *search.Outcome // of the search for the cheapest plan, whose bound holds for all
	Cheapest, Safest *Plan
	Curve            []*Plan // by rising cost and falling lateness

	// LeastLate is proved: no plan within the allowance that covers as many legs is expected to be less late.
	LeastLate float64
	Cut       bool // a part of the run was cut short, or left out, for want of time
}

type run struct {
	Options
	Outcome
	model *network.Model

	whole  []*Plan // the results of the searches of the whole timetable
	floors []floor
	effort time.Duration // what the search for the cheapest plan took to come within wideGap
	// hurried is set if there is time for one rough search under a weight at most.
	hurried bool
}

// A floor is a proved bound on a plan's cost plus weight times its lateness.
type floor struct{ weight, bound float64 }

// Solve finds the cheapest plan that it can, and then the safest within the allowance. It shares
// out the time until the context's deadline.
func Solve(ctx context.Context, model *network.Model, opts Options) (*Outcome, error) {
	r := &run{Options: opts, model: model}
	searching, cancel := context.WithTimeout(ctx, share(ctx, 1-reserve))
	defer cancel()
	for _, stage := range []func(context.Context) error{r.findCheapest, r.findWeight, r.land} {
		if err := stage(searching); err != nil {
			return nil, err
		}
	}
	r.trade(ctx)
	if err := r.fillCurve(searching); err != nil {
		return nil, err
	}
	for _, f := range r.floors {
		r.LeastLate = max(r.LeastLate, (f.bound-r.budget())/f.weight)
	}
	r.LeastLate, r.Curve, r.Cut = min(r.LeastLate, r.Safest.Late), r.frontier(), r.Cut || ctx.Err() != nil
	return &r.Outcome, nil
}

func (r *run) findCheapest(ctx context.Context) (err error) {
	if r.First, r.effort, err = r.search(ctx, r.model, r.Search, term{0.25, fairGap}, term{0.55, wideGap}); err != nil {
		return err
	}
	p := r.measure(r.First.Pairings, 0)
	r.Cheapest, r.Safest, r.whole, r.hurried = p, p, []*Plan{p}, r.effort > share(ctx, 1/ample)
	r.Cut = r.Cut || r.hurried
	return nil
}

func (r *run) allowance() float64 { return r.Spend * r.Cheapest.Cost }
func (r *run) budget() float64    { return r.Cheapest.Cost + r.allowance() }

// extra returns what a plan costs above the cheapest.
func (r *run) extra(p *Plan) float64 { return p.Cost - r.Cheapest.Cost }

func (r *run) affords(p *Plan) bool {
	return p.Uncovered <= r.Cheapest.Uncovered && p.Cost <= r.budget()+negligible
}

func (r *run) measure(pairings []pairing.Pairing, weight float64) *Plan {
	book, p := r.model.Stated, &Plan{Pairings: r.Polish(pairings), weight: weight}
	judge, operated := book.Judge(), make([]bool, len(book.Timetable.Legs))
	for _, one := range p.Pairings {
		p.Cost, p.Late = p.Cost+judge.Price(one), p.Late+book.Lateness(r.Forecast, one)
		for _, s := range one.Steps {
			operated[s.Leg] = operated[s.Leg] || !s.Deadhead
		}
	}
	for leg, done := range operated {
		if !done && book.Need(timetable.LegID(leg)) == rulebook.Must {
			p.Uncovered++
		}
	}
	return p
}

// consider makes a plan the cheapest or the safest if it is. A cheaper plan lowers the budget.
func (r *run) consider(p *Plan) {
	if c := r.Cheapest; p.Uncovered < c.Uncovered || p.Uncovered == c.Uncovered && p.Cost < c.Cost-negligible {
		r.Cheapest = p
	}
	before := r.Safest
	for _, q := range append(slices.Clip(r.whole), p) {
		if s := r.Safest; r.affords(q) && (!r.affords(s) || q.Late < s.Late-negligible || q.Late <= s.Late && q.Cost < s.Cost-negligible) {
			r.Safest = q
		}
	}
	if r.Safest != before && r.Search.Progress != nil {
		r.Search.Progress(r.Safest.Uncovered, r.Safest.Cost, min(r.First.Bound, r.Safest.Cost))
	}
}

// frontier returns the cheapest plan, and those of the others that none beats in cost and lateness.
func (r *run) frontier() []*Plan {
	curve := []*Plan{r.Cheapest}
	for _, p := range r.byCost(r.Safest) {
		if p.Late < curve[len(curve)-1].Late-negligible {
			curve = append(curve, p)
		}
	}
	return curve
}
