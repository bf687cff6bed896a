package plan

import (
	"context"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/pricing"
	"github.com/crewpair/crewpair/pairing"
	"github.com/crewpair/crewpair/timetable"
)

// A Reach says whether some legal pairing operates a leg.
type Reach uint8

// What is known of a leg.
const (
	Unasked Reach = iota
	Unknown
	Reached
	OutOfReach
)

// The most pairings listed, and the work allowed for it, where paths that operate a leg twice hide the answer.
const mostListed, listBudget = 2000, 2_000_000

// Explore looks for a legal pairing through each leg whose reach is Unknown, using the legs as uses
// allows. It records what it proves, and returns the pairings. Unless it is thorough it only takes a quick
// look, which proves no leg out of reach.
func Explore(ctx context.Context, model *network.Model, uses []network.Use, reach []Reach, thorough bool) (found []*network.Column) {
	if !slices.Contains(reach, Unknown) || ctx.Err() != nil {
		return nil
	}
	free, worth := explorer(model)
	pricer := pricing.NewPricer(free, true)
	uses = slices.Clone(uses)
	pricer.Restrict(uses)
	prices := pricing.Prices{Legs: make([]float64, len(reach))}
	// A scout does not count the time away, so an exact search is slow to rule these out.
	if thorough && model.Complete() {
		for leg, inTime := range pricer.RoundTrips(ctx) {
			if !inTime && reach[leg] == Unknown {
				reach[leg] = OutOfReach
			}
		}
	}
	for leg, r := range reach {
		if r == Unknown {
			prices.Legs[leg] = worth
		}
	}
	note := func(columns []*network.Column) {
		for _, c := range columns {
			for _, leg := range c.Rows {
				prices.Legs[leg] = 0
			}
			if c = model.NewColumn(onceEach(free, c)); c != nil && !c.Repeats {
				found = append(found, c)
				for _, leg := range c.Rows {
					reach[leg] = Reached
				}
			}
		}
	}
	settle := func() {
		for leg, price := range prices.Legs {
			if price > 0 && reach[leg] == Unknown {
				reach[leg] = OutOfReach
			}
		}
	}
	for opts := greedySearch; slices.Contains(prices.Legs, worth); {
		opts.Tolerance = 0.5
		model.KeepNear(uses, func(leg int32) bool { return reach[leg] == Unknown })
		pricer.Restrict(uses)
		result, err := pricer.Price(ctx, prices, opts)
		if note(result.Columns); err != nil {
			return found
		}
		if len(result.Columns) > 0 {
			continue
		}
		if !thorough {
			return found
		}
		if opts.Labels == 0 {
			if model.Complete() || pricer.Endless(ctx, prices, 0.5) {
				settle()
			}
			break
		}
		opts = pricing.Options{}
	}
	for leg, r := range reach {
		if prices.Legs[leg] = 0; r == Unknown {
			prices.Legs[leg] = worth
		}
	}
	if slices.Contains(reach, Unknown) {
		listed, all := pricer.Enumerate(ctx, prices, -0.5, mostListed, listBudget)
		if note(listed); all && model.Complete() {
			settle()
		}
	}
	return found
}

// explorer returns a model in which every pairing costs at least 1 less than worth. A scout does not
// count the time away, but it does see a price on it, which spares it the ways that are far too long.
func explorer(model *network.Model) (free *network.Model, worth float64) {
	if most := model.Outline.MaxAway; most <= model.Horizon+timetable.Day && model.Complete() && pricing.CanStock(model) {
		if timed := model.With(model.Stated.WithTimeAlone()); timed.Complete() && pricing.CanStock(timed) {
			return timed, float64(most) + 1
		}
	}
	return model.With(model.Stated.WithoutCost()), 1
}

// onceEach returns a column's pairing, riding any leg that it has operated before if crews may ride.
func onceEach(m *network.Model, c *network.Column) pairing.Pairing {
	p := m.Pairing(c)
	if !c.Repeats || !m.Book.Deadheads {
		return p
	}
	p.Steps = slices.Clone(p.Steps)
	for k, s := range p.Steps {
		p.Steps[k].Deadhead = s.Deadhead || slices.ContainsFunc(p.Steps[:k], func(u pairing.Step) bool { return u.Leg == s.Leg && !u.Deadhead })
	}
	return p
}

// CloseUnreachable takes the legs that no legal pairing can operate out of the problem, given
// pairings that show others to be within reach. It returns the further pairings that it found.
func (p *Problem) CloseUnreachable(ctx context.Context, known []*network.Column) []*network.Column {
	for leg := range int32(p.Legs) {
		if p.Due(leg) {
			p.Reach[leg] = Unknown
		}
	}
	for _, c := range known {
		for _, leg := range c.Rows {
			p.Reach[leg] = Reached
		}
	}
	found := Explore(ctx, p.Model, p.AllUses(), p.Reach, true)
	for leg, r := range p.Reach {
		if r == OutOfReach {
			p.Open[leg] = false
			p.Unreachable++
		}
	}
	return found
}
