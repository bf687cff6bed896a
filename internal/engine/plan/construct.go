package plan

import (
	"container/heap"
	"context"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/pricing"
)

// mostGreedyRounds bounds the rounds of pricing spent on one plan.
const mostGreedyRounds = 50

// rideTurns is the rounds over which the bases of a large problem are searched with deadheads. Mostly the first will do.
const rideTurns = 4

var greedySearch = pricing.Options{Labels: 2, DutyLabels: 1, Beam: 0.8, Blur: 12, Elementary: true}

// Construct adds pairings to a plan greedily, and returns every pairing that it saw. Deadheads are
// searched last, since they make the search slow and the plan poor.
func (pl *Plan) Construct(ctx context.Context) (seen []*network.Column) {
	pricer := pricing.NewPricer(pl.Model, true)
	uses, price := make([]network.Use, pl.Legs), make([]float64, pl.Legs)
	opts, worth, ride, vain := greedySearch, 2.0, network.Use(0), 0
	for round := 0; round < mostGreedyRounds && pl.Uncovered > 0; round++ {
		for leg := range int32(pl.Legs) {
			uses[leg], price[leg] = ride, 0
			if pl.Open[leg] && pl.Owner[leg] == nil {
				uses[leg] |= network.Operate
			}
			if !pl.Optional[leg] {
				price[leg] = worth * (pl.Flying(leg) + pl.Scale)
			}
		}
		pl.Model.KeepNear(uses, func(leg int32) bool { return pl.Due(leg) && pl.Owner[leg] == nil })
		pricer.Restrict(uses)
		found, err := pricer.Price(ctx, pricing.Prices{Legs: price}, opts)
		seen = append(seen, found.Columns...)
		before := pl.Uncovered
		pl.Cover(found.Columns)
		if vain++; ride == 0 || pl.Uncovered < before {
			vain = 0
		}
		if err != nil || vain > 0 && (opts.Part == 0 || vain == rideTurns) {
			break
		}
		if pl.Spliced && pl.Model.Book.Deadheads {
			opts.Part = 1.0 / rideTurns
		}
		if stuck := 10*(before-pl.Uncovered) <= before; stuck || pl.Model.Book.Deadheads {
			worth, ride = 100, network.Ride
		}
	}
	return seen
}

// Fill adds, in order, each pairing that fits.
func (pl *Plan) Fill(columns []*network.Column) {
	for _, c := range columns {
		if pl.fits(c) {
			pl.add(c)
		}
	}
}

// An offer is a pairing and what it costs for each minute that it would add to a plan's cover.
type offer struct {
	*network.Column
	rate float64
}

type offers []offer

func (o offers) Len() int           { return len(o) }
func (o offers) Less(i, j int) bool { return o[i].rate < o[j].rate }
func (o offers) Swap(i, j int)      { o[i], o[j] = o[j], o[i] }
func (o *offers) Push(any)          {}
func (o *offers) Pop() any          { *o = (*o)[:len(*o)-1]; return nil }

// Cover adds pairings, each time the one that costs least for what it adds. Where crews may ride,
// they ride the legs that are taken.
func (pl *Plan) Cover(columns []*network.Column) {
	rate := func(c *network.Column) float64 {
		added := 0.0
		for _, leg := range c.Rows {
			if pl.Owner[leg] == nil && pl.Due(leg) {
				added += pl.Flying(leg) + 1
			}
		}
		if added == 0 {
			return -1
		}
		return c.Cost / added
	}
	var left offers
	for _, c := range columns {
		if r := rate(c); r >= 0 && !c.Repeats {
			left = append(left, offer{c, r})
		}
	}
	for heap.Init(&left); len(left) > 0 && pl.Uncovered > 0; {
		c, now := left[0].Column, rate(left[0].Column)
		if now > left[0].rate && pl.Model.Book.Deadheads {
			left[0].rate = now
			heap.Fix(&left, 0)
			continue
		}
		if heap.Pop(&left); now >= 0 && !pl.fits(c) {
			c = pl.Source.Riding(c, func(leg int32) bool { return pl.Owner[leg] != nil || !pl.Open[leg] })
		}
		if now >= 0 && c != nil && pl.fits(c) {
			pl.add(c)
		}
	}
}
