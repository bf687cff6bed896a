package search

import (
	"context"
	"math"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/flow"
	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/plan"
	"github.com/crewpair/crewpair/internal/engine/proof"
	"github.com/crewpair/crewpair/internal/engine/relax"
	"github.com/crewpair/crewpair/pairing"
)

// A run holds what has been found and proved so far.
type run struct {
	*plan.Problem
	opts Options

	current *plan.Plan // what the search works on
	best    *plan.Plan // the best that meets the shares, or nil
	guide   *relax.Guide

	certificates   []*proof.Certificate
	floors         []proof.Floor
	leastUncovered int
	shortage       proof.Shortage
	cover          proof.Coverage

	minutes, periods proof.Lattice

	coverSettled bool // the search has long failed to cover more
	shown        [3]float64
}

func newRun(model *network.Model, opts Options) *run {
	r := &run{Problem: plan.NewProblem(model, columnsOf(model, opts.Locked)), opts: opts}
	r.current, r.minutes = plan.NewPlan(r.Problem), proof.MinuteLattice(model)
	r.certificates, r.periods = []*proof.Certificate{proof.FlyingCertificate(r.Problem)}, proof.PeriodLattice(r.Problem)
	r.take(proof.Finding{})
	for _, start := range opts.Starts {
		usable := plan.NewPlan(r.Problem)
		usable.Fill(slices.DeleteFunc(columnsOf(model, start), func(c *network.Column) bool { return len(c.Rows) == 0 }))
		r.take(proof.Finding{Pairings: usable.Columns()})
	}
	return r
}

func columnsOf(model *network.Model, pairings []pairing.Pairing) (columns []*network.Column) {
	for _, p := range pairings {
		columns = append(columns, model.NewColumn(p))
	}
	return columns
}

// begin makes a first plan, closes the legs that are out of reach, and returns the first state of
// the relaxation.
func (r *run) begin(ctx context.Context) relax.State {
	greedy := r.current.Clone()
	known := append(greedy.Construct(ctx), r.current.Columns()...)
	r.take(proof.Finding{Pairings: greedy.Columns()})
	r.Rescale(greedy)
	known = append(known, r.excludeUnreachable(ctx, known)...)

	if !r.Model.Book.Rates.Credit && ctx.Err() == nil {
		if flowing := flow.Prices(ctx, r.Model, r.AllUses(), r.Due); flowing != nil {
			r.take(proof.Finding{Certificates: []*proof.Certificate{proof.PlainCertificate(r.Problem, flowing)}})
		}
	}
	penalty := 10 * r.Scale
	for _, c := range known {
		penalty = max(penalty, 1.5*c.Cost)
	}
	s := r.FirstPoint(penalty, r.cover.Prices)
	for _, c := range known {
		s.Pool = append(s.Pool, relax.Entry{Column: c})
	}
	return s
}

// excludeUnreachable is [plan.Problem.CloseUnreachable] for a run under way.
func (r *run) excludeUnreachable(ctx context.Context, known []*network.Column) []*network.Column {
	found := r.CloseUnreachable(ctx, known)
	r.current.Uncovered -= r.Unreachable
	if r.best != nil {
		r.best.Uncovered -= r.Unreachable
	}
	r.certificates, r.periods = []*proof.Certificate{proof.FlyingCertificate(r.Problem)}, proof.PeriodLattice(r.Problem)
	if r.Unreachable > 0 {
		r.opts.FullCoverBound = 0
	}
	dropped, prices := proof.Imbalance(r.Problem)
	r.cover = proof.Coverage{Least: float64(dropped), Prices: prices}
	r.take(proof.Finding{LeastUncovered: dropped})
	return found
}

// take adds a finding to what is known, and reports whether the current plan improved.
func (r *run) take(f proof.Finding) bool {
	if f.Guide != nil {
		r.guide = f.Guide
	}
	r.certificates, r.floors = append(r.certificates, f.Certificates...), append(r.floors, f.Floors...)
	r.leastUncovered = max(r.leastUncovered, f.LeastUncovered)
	if f.Shortage.Uncovered > r.shortage.Uncovered && len(f.Shortage.Caps) > 0 {
		r.shortage = f.Shortage
	}
	improved := r.current.Merge(f.Pairings)
	if improved || r.best == nil {
		r.consider(r.current.WithinSides())
	}
	if r.Sides.Count() > 0 {
		whole := plan.NewPlan(r.Problem)
		if whole.Fill(f.Pairings); whole.MeetsSides() {
			r.consider(whole)
		}
		if r.best != nil && r.best.Score().Beats(r.current.Score()) {
			r.current, improved = r.best.Clone(), true
		}
	}
	r.show()
	return improved
}

func (r *run) consider(legal *plan.Plan) {
	if legal != nil && (r.best == nil || legal.Score().Beats(r.best.Score())) {
		r.best = legal
	}
}

func (r *run) show() {
	if r.best == nil || r.opts.Progress == nil {
		return
	}
	uncovered := r.best.Uncovered + r.Unreachable
	if now := [3]float64{float64(uncovered), r.best.Cost, r.bound()}; now != r.shown {
		r.shown = now
		r.opts.Progress(uncovered, now[1], now[2])
	}
}

// bound is the best proved bound on the plans that cover as much as the best one.
func (r *run) bound() float64 {
	uncovered := r.best.Uncovered
	bound := r.strongest().Bound(uncovered)
	for _, f := range r.floors {
		if uncovered <= f.Uncovered {
			bound = max(bound, f.Cost)
		}
	}
	if uncovered == 0 {
		bound = max(bound, r.opts.FullCoverBound)
		bound = r.periods.RoundUp(bound)
	}
	if bound = r.minutes.RoundUp(bound); bound > r.best.Cost-plan.CostEpsilon && bound < r.best.Cost+plan.CostEpsilon {
		return r.best.Cost
	}
	return bound
}

// strongest returns the certificate that proves most about the best plan.
func (r *run) strongest() (best *proof.Certificate) {
	for _, c := range r.certificates {
		if best == nil || c.Bound(r.best.Uncovered) > best.Bound(r.best.Uncovered) {
			best = c
		}
	}
	return best
}

func (r *run) mostCover() bool { return r.best != nil && r.best.Uncovered <= r.leastUncovered }

func (r *run) optimal() bool { return r.mostCover() && r.bound() >= r.best.Cost }

func (r *run) gapReached() bool {
	return r.opts.Gap > 0 && r.best != nil && (r.mostCover() || r.coverSettled) && r.best.Cost <= (1+r.opts.Gap)*r.bound()
}

// wantedBound is the bound with which the best plan would reach the gap, or +Inf if none would do.
func (r *run) wantedBound() float64 {
	if r.opts.Gap == 0 || !r.mostCover() {
		return math.Inf(1)
	}
	return r.best.Cost / (1 + r.opts.Gap)
}

// firstAim is the gap for which the first dive and the first proof are made. Where none is asked for, a large
// problem gets a fair plan and bound first, since the best take about half as long again.
func (r *run) firstAim() float64 {
	const large, fair = 8000, 0.005
	if r.opts.Gap == 0 && r.Legs > large {
		return fair
	}
	return r.opts.Gap
}
