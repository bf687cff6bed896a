package proof

import (
	"math"
	"slices"
	"sync"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/plan"
	"github.com/crewpair/crewpair/internal/engine/pricing"
	"github.com/crewpair/crewpair/internal/engine/relax"
)

// A Certificate is a set of prices under which no legal pairing has a negative reduced cost. A plan
// then costs at least the prices of the legs that it covers, plus those of the cuts and shares.
type Certificate struct {
	prices  pricing.Prices
	total   float64   // the bound for a plan that covers every open leg
	dearest []float64 // the legs' prices, highest first
}

// Bound is the least cost of a plan that leaves at most so many open legs uncovered.
func (c *Certificate) Bound(uncovered int) float64 {
	bound := c.total
	for _, price := range c.dearest[:min(uncovered, len(c.dearest))] {
		bound -= max(0, price)
	}
	return bound
}

// roundingError bounds the error of one reduced cost, as a part of the largest number in its sums.
// Those have at most some thousands of terms, each good to 1.1e-16.
const roundingError = 1e-12

// newCertificate takes prices under which no pairing's reduced cost is below least, which is at most 0.
func (p *prover) newCertificate(prices pricing.Prices, least float64) *Certificate {
	prices.Cuts, prices.CutPrices = slices.Clone(prices.Cuts), slices.Clone(prices.CutPrices)
	c := &Certificate{prices: prices, total: p.task.LockedCost()}
	size := p.Scale
	for _, leg := range p.Rows {
		if !p.Optional[leg] {
			c.dearest = append(c.dearest, prices.Legs[leg])
		}
		c.total += prices.Legs[leg]
		size = max(size, math.Abs(prices.Legs[leg]), p.CostWeight*float64(p.task.Model.Departure(leg)))
	}
	for k, cut := range prices.Cuts {
		c.total += prices.CutPrices[k] * cut.Limit()
	}
	for k, target := range p.SideTarget {
		c.total += p.SidePrice[k] * (target + plan.SideEpsilon)
	}
	// Every pairing operates a leg, so there are no more of them than legs.
	c.total += float64(len(p.Rows)) * (least - roundingError*size)
	slices.Sort(c.dearest)
	slices.Reverse(c.dearest)
	return c
}

// A certificate takes at most mostRepairs rounds of exact pricing. The first gentleRepairs may lower
// prices no more than the pairings found require, which loses less but leaves more to find.
const mostRepairs, gentleRepairs = 12, 4

// thoroughSearch comes just before a proof.
var thoroughSearch = pricing.Options{Labels: 30, DutyLabels: 3, Blur: 2, Width: math.Inf(1), EveryEnd: true}

// splicedLabels takes the place of its Labels where splicing goes on from it.
const splicedLabels = 8

// earlyWidth takes the place of its Width while no proof is near. Prices that are still far off would
// have millions of duties built.
const earlyWidth = 60

// guess returns the current prices, lowered so that no pairing that a thorough search finds is negative,
// and what that took off them. Exact pricing is slow while many are. The prices are empty if ctx ends first.
func (p *prover) guess() (prices pricing.Prices, loss float64) {
	p.RideAnywhere()
	p.Pricer.Restrict(p.Uses)
	p.IndexCuts()
	prices = p.Prices()
	prices.Legs = slices.Clone(prices.Legs)
	loss = p.LowerPrices(prices.Legs, p.Columns())
	opts := thoroughSearch
	opts.Tolerance = relax.PriceTolerance * p.Scale
	if p.Spliced {
		opts.Labels = splicedLabels
	}
	if p.Spliced && p.Gentle {
		opts.Width = earlyWidth
	}
	found, err := p.Pricer.Price(p.ctx, prices, opts)
	if err != nil {
		return pricing.Prices{}, 0
	}
	p.AdmitFresh(found.Columns)
	return prices, loss + p.LowerPrices(prices.Legs, found.Columns)
}

// certify is [prover.prove] for a guess.
func (p *prover) certify(precision float64) *Certificate {
	prices, _ := p.guess()
	return p.prove(prices, precision)
}

// prove lowers guessed prices until exact pricing finds next to nothing: at most enough to
// cost the bound precision. It returns nil if ctx ends first or no proof is found.
func (p *prover) prove(prices pricing.Prices, precision float64) *Certificate {
	if p.ctx.Err() != nil {
		return nil
	}
	enough := precision / float64(max(1, len(p.Rows)))
	tolerance := min(enough, relax.PriceTolerance*p.Scale)
	if p.task.Model.Book.Crews()[0].Gauge(1) != nil {
		return p.certifyShifts(prices, precision, tolerance)
	}
	p.polish(prices, precision)
	// Prices only fall, so a base that has once passed need not be searched again.
	bases := len(p.task.Model.Book.Bases)
	passed, least := make([]bool, bases), make([]float64, bases)
	var mending sync.Mutex
	mend := func(price []float64, found []*network.Column, least float64, round int) bool {
		if least >= -enough || round == mostRepairs {
			return false
		}
		mending.Lock()
		defer mending.Unlock()
		p.repair(price, found, round < gentleRepairs, precision/float64(bases))
		return true
	}
	for round := 0; ; round++ {
		found, err := p.Pricer.Price(p.ctx, prices, pricing.Options{EveryEnd: true, Mend: mend, Skip: passed, Tolerance: tolerance})
		if err != nil {
			return nil
		}
		prices.Legs = found.Legs
		p.AdmitFresh(found.Columns)
		for base, value := range found.Least {
			if !passed[base] {
				least[base], passed[base] = value, value >= -enough
			}
		}
		if round == mostRepairs || !slices.Contains(passed, false) {
			return p.conclude(prices, slices.Min(least), enough)
		}
		p.repair(prices.Legs, found.Columns, round < gentleRepairs, precision)
	}
}

// polish lowers prices against spliced pairings, which are far cheaper to find than by exact pricing,
// until that takes off less than precision.
func (p *prover) polish(prices pricing.Prices, precision float64) {
	for round := 0; p.Spliced && round < mostRepairs; round++ {
		opts := p.Splice()
		opts.EveryEnd, opts.Blur = true, 0.1
		found, err := p.Pricer.Price(p.ctx, prices, opts)
		if err != nil || p.LowerPrices(prices.Legs, found.Columns) < precision {
			return
		}
	}
}

// repair lowers prices so that no column has a negative reduced cost, and mends as many of the
// pairings that the columns have beaten as it can spare for: by lowering all legs of each column, or
// else its last, or else, if it may be gentle, only the legs most to blame.
func (p *prover) repair(price []float64, columns []*network.Column, gently bool, spare float64) {
	lowered := func(legs func(*network.Column) []int32) (after []float64, loss float64) {
		after = slices.Clone(price)
		for _, c := range columns {
			lack := -p.ReducedCost(c, price)
			for _, leg := range legs(c) {
				if more := after[leg] - (price[leg] - lack); more > 0 {
					after[leg], loss = price[leg]-lack, loss+more
				}
			}
		}
		return after, loss
	}
	after, loss := lowered(func(c *network.Column) []int32 { return c.Rows })
	if loss > spare {
		after, loss = lowered(func(c *network.Column) []int32 { return c.Rows[len(c.Rows)-1:] })
	}
	if loss > spare && gently {
		p.LowerPrices(price, columns)
	} else {
		copy(price, after)
	}
}

// conclude makes a certificate of prices under which no pairing within the horizon is below least.
func (p *prover) conclude(prices pricing.Prices, least, enough float64) *Certificate {
	if p.task.Model.Complete() || outweighs(p.task, prices, 0) {
		return p.newCertificate(prices, least)
	}
	pricer := pricing.NewPricer(p.task.Model, true)
	if pricer.Restrict(p.Uses); pricer.PastHorizon(p.ctx, prices, 0) {
		return p.newCertificate(prices, least)
	}
	return p.certifyEndless(pricer, prices, max(enough, -least))
}

// outweighs reports whether every pairing that passes the horizon has a reduced cost of at least
// below. Its time alone must then cost that much more than all legs together earn.
func outweighs(p *plan.Problem, prices pricing.Prices, below float64) bool {
	earned, rates := 0.0, p.Model.Book.Rates
	for leg := range int32(p.Legs) {
		if p.Open[leg] {
			earned += max(0, prices.Legs[leg]+slices.Max(append([]float64{0}, prices.Flying...))*p.Flying(leg))
		}
	}
	return !p.Model.Tangled() && (rates.Away+rates.Always)*float64(p.Model.Horizon) >= earned+below
}

// certifyEndless lowers all prices together until they also hold for pairings past the horizon.
func (p *prover) certifyEndless(pricer *pricing.Pricer, prices pricing.Prices, enough float64) *Certificate {
	for step := enough; step < p.Scale && p.ctx.Err() == nil; step *= 3 {
		for _, leg := range p.Rows {
			prices.Legs[leg] -= step
		}
		if pricer.Endless(p.ctx, prices, enough) {
			return p.newCertificate(prices, -enough)
		}
	}
	return nil
}

// FlyingCertificate needs no search: a pairing is away, and is credited, at least for what it flies.
func FlyingCertificate(p *plan.Problem) *Certificate {
	rates := p.Model.Book.Rates
	rate := rates.Always + rates.Away
	if rates.Credit {
		rate = rates.Always + max(1, rates.Away)
	}
	prices := make([]float64, p.Legs)
	for leg := range int32(p.Legs) {
		if p.Due(leg) {
			prices[leg] = rate * p.Flying(leg)
		}
	}
	return PlainCertificate(p, prices)
}

// PlainCertificate takes prices of the legs alone, under which no pairing has a negative reduced cost.
func PlainCertificate(p *plan.Problem, prices []float64) *Certificate {
	c := &Certificate{total: p.LockedCost(), prices: pricing.Prices{Legs: prices}}
	for leg := range int32(p.Legs) {
		if p.Due(leg) {
			c.dearest, c.total = append(c.dearest, prices[leg]), c.total+prices[leg]
		}
	}
	slices.Sort(c.dearest)
	slices.Reverse(c.dearest)
	return c
}
