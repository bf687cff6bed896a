// Package relax solves the linear relaxation of a set partitioning problem by column generation,
// tightens it with cuts, and dives from it to whole solutions. It sees a column only as a cost and a
// set of rows, which it calls legs; a Source finds the columns.
package relax

import (
	"context"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/pricing"
)

// A Relaxation says what is to be covered, and at what scale. It does not change while masters use it.
type Relaxation struct {
	Source Source
	Legs   int

	Open       []bool    // the legs that columns may cover
	Optional   []bool    // by leg: a solution need not cover it
	LeastPrice []float64 // by leg: minus what it costs to cover it twice
	Worth      []float64 // by leg: how many penalties it costs to leave it; nil for one each
	Sides      Sides

	// Long is set if columns have many legs, and the pricers follow [pricing.Ties].
	Long bool
	// Spliced is set if the pricers can join columns anew from a [pricing.Options.Stock].
	Spliced bool

	// CostWeight is 1, or 0 in the problem that asks only how many legs can be covered.
	CostWeight float64
	// Scale is the size of a leg's price, and BaseWeight the least weight given to package lp once the prices are near their end.
	Scale, BaseWeight float64
}

// A Source makes columns.
type Source interface {
	// NewPricer returns a pricer, which runs on all cores if spread is set.
	NewPricer(spread bool) Pricer
	// NewCut makes a cut that its pricers can follow beside others, or reports false.
	NewCut(legs []int32, others []pricing.Cut) (pricing.Cut, bool)
	// Riding returns a column that does without the taken legs of another, or nil.
	Riding(c *network.Column, taken func(leg int32) bool) *network.Column
}

// A Pricer finds columns of negative reduced cost; see [pricing.Pricer].
type Pricer interface {
	Restrict(uses []network.Use)
	Price(ctx context.Context, prices pricing.Prices, opts pricing.Options) (pricing.Result, error)
	Work() int
}

// Due reports whether a leg is left to cover.
func (p *Relaxation) Due(leg int32) bool { return p.Open[leg] && !p.Optional[leg] }

// AllUses lets columns cover every open leg and ride every leg.
func (p *Relaxation) AllUses() []network.Use {
	uses := make([]network.Use, p.Legs)
	for i, open := range p.Open {
		if uses[i] = network.Ride; open {
			uses[i] |= network.Operate
		}
	}
	return uses
}
