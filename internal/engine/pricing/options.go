package pricing

import "github.com/crewpair/crewpair/internal/engine/network"

// Prices are the dual values against which pairings are weighed.
type Prices struct {
	Legs []float64 // earned by operating each leg

	Cuts      []Cut
	CutPrices []float64 // at most 0

	Flying []float64   // by base, earned for each operated minute; nil for none
	Days   [][]float64 // by base and the day of the book's caps, earned for each duty; nil for none
}

// Options say how hard to search. The zero Options search exactly.
type Options struct {
	// Labels is the most partial pairings kept at each departure, and DutyLabels the most partial
	// duties; 0 keeps all that can matter.
	Labels, DutyLabels int
	// Blur drops the labels that another nearly beats. Unlike a small Labels, which keeps those that
	// only look best, it thins them out evenly. About 0.3 is fine and 4 coarse.
	Blur float64
	// Beam follows only the duties that keep this part of the best one's promise.
	Beam float64
	// Width is by how much a duty may fall short of the best from its first leg, where a scout knows that.
	Width float64
	// EveryEnd asks for the best pairing of each base that ends with each leg, in place of the best through each.
	// Of shifts, an exact search returns the best that starts with each.
	EveryEnd bool
	// Elementary leaves out paths that operate a leg twice. The search is then not exact.
	Elementary bool
	// Echo also tries the pairings found, and the Known ones, on other days.
	Echo  bool
	Known []*network.Column
	// Stock builds no duties, but joins anew those of the Known pairings, and of those that earlier such
	// searches were given or found; see [CanStock]. The search is then not exact.
	Stock bool
	// Mend, if not nil, may lower a copy of the legs' prices after a base has been searched with a scout,
	// and reports whether it did. The base is then searched again, which with that scout is quick.
	// Calls for different bases can overlap.
	Mend func(price []float64, found []*network.Column, least float64, round int) bool
	// Skip marks the bases that are not to be searched. It may be nil.
	Skip []bool
	// Part, if positive, takes the place of Skip: over several calls, each base is searched in this part of them.
	Part float64
	// Ties, if not nil, must be kept; see [CanTie].
	Ties *Ties
	// Effort, if positive, lets an exact search for shifts stop after about so many steps. [Result.Least]
	// still holds, but may lie below every column.
	Effort int
	// Tolerance is how far below zero a reduced cost must be to count.
	Tolerance float64
}

func (o *Options) exact() bool {
	return o.Labels == 0 && o.DutyLabels == 0 && o.Blur == 0 && o.Beam == 0 && !o.Stock
}

// ShiftEffort is an Effort with which a search takes some seconds at most.
const ShiftEffort = 10_000_000

// A Result is what one round of pricing found.
type Result struct {
	// Columns holds, for each leg, the best pairing found through it that has a negative reduced cost.
	Columns []*network.Column
	// Least holds a figure for each base, at most −Tolerance. After an exact search none of its
	// pairings has a lower reduced cost.
	Least []float64
	// Legs are the prices for which Least holds: the lowest that [Options.Mend] has left.
	Legs []float64
	// Idle is set if it was no base's turn; see [Options.Part].
	Idle bool
}

func (o *Options) skips(base int) bool { return o.Skip != nil && o.Skip[base] }
