package relax

import (
	"slices"

	"github.com/crewpair/crewpair/internal/engine/lp"
	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/pricing"
)

// An Entry is a column of a master problem, with its value and reduced cost at the last solve.
type Entry struct {
	*network.Column
	X, reduced float64
	bonus      float64 // taken off its cost; see [State.Favour]
}

// A State is a relaxation over some of the legs, and a point in it.
type State struct {
	Uses         []network.Use
	Rows         []int32   // the legs that may be operated
	Price, slack []float64 // by leg
	pace         []lp.Pace // by leg, and then by side
	spare        []bool    // by leg: it is optional
	worth        []float64 // see [Relaxation.Worth]
	Pool         []Entry

	cuts               []pricing.Cut
	CutPrice, cutSlack []float64

	SideTarget, SidePrice, sideSlack []float64

	Penalty float64 // for an uncovered leg
	Weight  float64 // see [lp.Program.Solve]
	Status  lp.Status
}

// Clone returns a copy that can change by itself.
func (s *State) Clone() State {
	c := *s
	c.Uses, c.Rows, c.Pool, c.cuts = slices.Clone(s.Uses), slices.Clone(s.Rows), slices.Clone(s.Pool), slices.Clone(s.cuts)
	c.pace = slices.Clone(s.pace)
	for _, v := range []*[]float64{&c.Price, &c.slack, &c.CutPrice, &c.cutSlack, &c.SideTarget, &c.SidePrice, &c.sideSlack} {
		*v = slices.Clone(*v)
	}
	return c
}

// Live reports whether a leg is one of the rows.
func (s *State) Live(leg int32) bool { return s.Uses[leg]&network.Operate != 0 }

// AllLive reports whether all of a column's legs are.
func (s *State) AllLive(c *network.Column) bool {
	return !slices.ContainsFunc(c.Rows, func(leg int32) bool { return !s.Live(leg) })
}

// Uncovered is the number of legs that the relaxation leaves uncovered.
func (s *State) Uncovered() (sum float64) {
	for _, leg := range s.Rows {
		if s.worth != nil && !s.spare[leg] {
			sum += s.worth[leg] * max(0, s.slack[leg])
		} else if !s.spare[leg] {
			sum += max(0, s.slack[leg])
		}
	}
	return sum
}

// Narrow drops the rows, columns and cuts that no longer belong, after a change to uses.
func (s *State) Narrow() {
	s.Rows = slices.DeleteFunc(s.Rows, func(leg int32) bool { return !s.Live(leg) })
	s.Pool = slices.DeleteFunc(s.Pool, func(e Entry) bool { return !s.AllLive(e.Column) })
	s.keepCuts(func(k int) bool {
		return !slices.ContainsFunc(s.cuts[k].Legs, func(leg int32) bool { return !s.Live(leg) })
	})
}

func (s *State) keepCuts(keep func(k int) bool) {
	n := 0
	for k := range s.cuts {
		if keep(k) {
			s.cuts[n], s.CutPrice[n], s.cutSlack[n] = s.cuts[k], s.CutPrice[k], s.cutSlack[k]
			n++
		}
	}
	s.cuts, s.CutPrice, s.cutSlack = s.cuts[:n], s.CutPrice[:n], s.cutSlack[:n]
}

// FirstState is the relaxation over all open legs, without columns.
func (p *Relaxation) FirstState(price []float64, penalty float64) State {
	s := State{
		Uses: p.AllUses(), spare: p.Optional, worth: p.Worth, Price: price, slack: make([]float64, p.Legs), Penalty: penalty, Weight: gentleWeight * p.BaseWeight,
		SideTarget: slices.Clone(p.Sides.Limits), SidePrice: make([]float64, p.Sides.Count()), sideSlack: make([]float64, p.Sides.Count()),
		pace: make([]lp.Pace, p.Legs+p.Sides.Count()),
	}
	for leg := range int32(p.Legs) {
		if s.Live(leg) {
			s.Rows = append(s.Rows, leg)
		}
	}
	return s
}

// rideOnlyWhereWanted lets pairings ride just the legs that good columns of the pool ride. Most legs
// are never worth riding, and leaving them out makes the building of duties several times faster.
func (s *State) rideOnlyWhereWanted(within float64) {
	for leg := range s.Uses {
		s.Uses[leg] &^= network.Ride
	}
	for _, e := range s.Pool {
		if e.reduced < within || e.X > 0 {
			s.AllowRides(e.Column)
		}
	}
}

// AllowRides lets pairings ride the legs that a column rides.
func (s *State) AllowRides(c *network.Column) {
	if len(c.Rows) == len(c.Steps) {
		return
	}
	for _, step := range c.Steps {
		if step.Deadhead {
			s.Uses[step.Leg] |= network.Ride
		}
	}
}

// RideAnywhere lets pairings ride every leg.
func (s *State) RideAnywhere() {
	for leg := range s.Uses {
		s.Uses[leg] |= network.Ride
	}
}

// Columns lists the pool.
func (s *State) Columns() []*network.Column {
	columns := make([]*network.Column, len(s.Pool))
	for j, e := range s.Pool {
		columns[j] = e.Column
	}
	return columns
}

// InUse lists the columns of the pool that have a value.
func (s *State) InUse() (columns []*network.Column) {
	for _, e := range s.Pool {
		if e.X > 0 {
			columns = append(columns, e.Column)
		}
	}
	return columns
}

// Favour makes some columns of the pool a little cheaper, each by what bonus returns.
func (s *State) Favour(columns []*network.Column, bonus func() float64) {
	favoured := map[uint64]bool{}
	for _, c := range columns {
		favoured[c.Key] = true
	}
	for j := range s.Pool {
		if e := &s.Pool[j]; favoured[e.Key] {
			e.bonus = bonus()
		}
	}
}
