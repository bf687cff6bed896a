// Package plan holds the crew pairing problem as the engine sees it, and plans for it: sets of
// pairings that share no leg. It also builds a first one, and finds the legs that none can have.
package plan

import (
	"math"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/pricing"
	"github.com/crewpair/crewpair/internal/engine/relax"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/pairing"
	"github.com/crewpair/crewpair/timetable"
)

// A Problem is what every part of a run knows. It does not change once the search has begun.
type Problem struct {
	relax.Relaxation // its open legs are those left to operate: not locked, and not proved out of reach
	Model            *network.Model

	Reach       []Reach // by leg
	Unreachable int     // the legs out of reach
	locked      []*network.Column

	// markup × its flying time is the first guess at a leg's price. Prices settle faster from below.
	markup float64
}

// NewProblem returns the problem of covering what some locked pairings leave.
func NewProblem(model *network.Model, locked []*network.Column) *Problem {
	tt := model.Timetable
	p := &Problem{Model: model, locked: locked}
	p.Relaxation = relax.Relaxation{Source: source{model}, Legs: len(tt.Legs), Open: make([]bool, len(tt.Legs)), CostWeight: 1}
	p.Optional, p.Reach = make([]bool, p.Legs), make([]Reach, p.Legs)
	for leg := range timetable.LegID(p.Legs) {
		need := model.Book.Need(leg)
		p.Open[leg], p.Optional[leg] = need != rulebook.RideOnly, need != rulebook.Must
	}
	for _, c := range locked {
		for _, leg := range c.Rows {
			p.Open[leg] = false
		}
	}
	meanFlying := max(1, float64(tt.Flying())/float64(max(1, p.Legs)))
	p.Sides = relax.NewSides(model, meanFlying)
	p.Long, p.Spliced = pricing.CanTie(model), p.Legs >= relax.SplicedFrom && pricing.CanStock(model)
	p.setLeastPrices()
	// Under the credit cost a leg is worth about its flying time, and prices differ from that only a
	// little. Under the away cost they differ by the waits, which are far longer.
	p.markup, p.Scale, p.BaseWeight = 1, meanFlying, 0.08*meanFlying
	if !model.Book.Rates.Credit {
		p.markup, p.Scale, p.BaseWeight = 1.5, 3*meanFlying, 0.2*meanFlying
	}
	return p
}

// Rescale sets the size of the prices from a greedy plan, if columns are long. Much of a shift's cost
// may be a price for each, or a multiple of its time, which the legs' lengths say nothing of.
func (p *Problem) Rescale(greedy *Plan) {
	// The first scale suits a problem whose greedy plan costs so much for each minute of a leg.
	const usualRate = 2.5
	cost, flying := 0.0, 0.0
	for _, c := range greedy.Columns() {
		cost, flying = cost+c.Cost, flying+c.Flying
	}
	if p.Long && cost > 0 && flying > 0 {
		factor := cost / flying / usualRate
		p.markup, p.Scale, p.BaseWeight = factor*p.markup, factor*p.Scale, factor*p.BaseWeight
	}
}

// WithoutCost returns the problem in which pairings are free and an uncovered leg costs 1.
func (p *Problem) WithoutCost() *Problem {
	free := *p
	free.Model, free.CostWeight, free.Scale, free.BaseWeight = p.Model.With(p.Model.Stated.WithoutCost()), 0, 1, 0.1
	free.Source = source{free.Model}
	return &free
}

// Flying returns the duration of a leg.
func (p *Problem) Flying(leg int32) float64 {
	return float64(p.Model.Timetable.Legs[leg].Duration())
}

// LockedCost is the cost of the locked pairings.
func (p *Problem) LockedCost() (cost float64) {
	for _, c := range p.locked {
		cost += p.CostWeight * c.Cost
	}
	return cost
}

// setLeastPrices finds the lowest price that each leg needs. Where a second crew on a leg can ride it
// instead, that is minus what riding costs above operating.
func (p *Problem) setLeastPrices() {
	book := p.Model.Book
	p.LeastPrice = slices.Repeat([]float64{math.Inf(-1)}, p.Legs)
	if !book.Deadheads || len(p.Sides.Shares) > 0 || p.Model.Outline.Operating {
		return
	}
	var operated, ridden rulebook.Duty
	crew := book.Crews()[0]
	for leg := range timetable.LegID(p.Legs) {
		crew.Report(&operated, book.Timetable.Legs[leg].From, leg, nil)
		ridden = operated
		crew.Fly(&operated, leg, false, nil)
		crew.Fly(&ridden, leg, true, nil)
		p.LeastPrice[leg] = -max(0, ridden.Extra-operated.Extra) - max(0, ridden.Pay-operated.Pay)
	}
}

// FirstPoint is the relaxation without columns, at a guess of its prices. They lean as lean does for each unit of the penalty.
func (p *Problem) FirstPoint(penalty float64, lean []float64) relax.State {
	prices := make([]float64, p.Legs)
	for leg := range int32(p.Legs) {
		if !p.Optional[leg] {
			prices[leg] = p.markup*p.Flying(leg) + penalty*lean[leg]
		}
	}
	s := p.FirstState(prices, penalty)
	for _, c := range p.locked {
		p.Sides.Add(s.SideTarget, c, -1)
	}
	return s
}

// A source makes the columns of a model.
type source struct{ *network.Model }

func (s source) NewPricer(spread bool) relax.Pricer { return pricing.NewPricer(s.Model, spread) }

func (s source) NewCut(legs []int32, others []pricing.Cut) (pricing.Cut, bool) {
	return pricing.NewCut(s.Model, legs, others)
}

// Riding returns a pairing with the taken legs ridden in place of operated, or nil if that is not legal.
func (s source) Riding(c *network.Column, taken func(leg int32) bool) *network.Column {
	if !s.Book.Deadheads {
		return nil
	}
	steps := slices.Clone(c.Steps)
	for k := range steps {
		steps[k].Deadhead = steps[k].Deadhead || taken(int32(steps[k].Leg))
	}
	return s.NewColumn(pairing.Pairing{Base: s.Book.Bases[c.Base], Steps: steps})
}
