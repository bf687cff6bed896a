package proof

import (
	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/relax"
)

// A Finding is what a piece of work hands to the run.
type Finding struct {
	Work     int
	Pairings []*network.Column // disjoint
	Guide    *relax.Guide
	Close    bool // the bound is close to the value of the relaxation, so that only cuts can add much
	Fine     bool // the prover is only settling the last digits of its bound
	Dive     bool // the guide has changed enough to dive from anew

	Certificates   []*Certificate
	Floors         []Floor
	LeastUncovered int // proved, of the open legs
	Shortage       Shortage

	Searched bool // a challenge has listed its pairings and searched them all
}

// A Floor says that no plan with at most so many open legs uncovered costs less.
type Floor struct {
	Uncovered int
	Cost      float64
}
