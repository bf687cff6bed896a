package proof

import (
	"math"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/plan"
	"github.com/crewpair/crewpair/internal/engine/relax"
)

// A tree is a branch and bound over listed pairings. It seeks plans that leave at most allowed legs
// uncovered, and that cost less than cheapest unless the problem is one without costs.
type tree struct {
	*prover
	budget   int
	lattice  Lattice
	nodes    int
	cutValue float64 // the node's value before its last round of cuts

	allowed  int
	cheapest float64
	best     *plan.Plan
}

// search reports whether it finished.
func (t *tree) search(columns []*network.Column) bool {
	t.Listed = true
	value := map[uint64]float64{}
	for _, e := range t.Pool {
		value[e.Key] = e.X
	}
	t.Pool = t.Pool[:0]
	for _, c := range columns {
		t.Pool = append(t.Pool, relax.Entry{Column: c, X: value[c.Key]})
	}
	if t.CostWeight == 0 {
		t.Penalty, t.Weight = 1, t.BaseWeight
		clear(t.Price)
		clear(t.CutPrice)
		clear(t.SidePrice)
	}
	return t.explore(nil, 0)
}

// explore searches below the current state, in which some pairings are fixed and lost legs are given up.
func (t *tree) explore(fixed []*network.Column, lost int) bool {
	for {
		t.nodes++
		t.LpWork += t.Legs
		if t.Work() > t.budget || t.ctx.Err() != nil {
			return false
		}
		if lost += t.closeBareRows(); lost > t.allowed {
			return true
		}
		if len(t.Pool) == 0 {
			t.offer(fixed)
			return true
		}
		if !t.promising(fixed, lost) {
			return true
		}
		if len(t.Pool) == 0 {
			continue
		}
		// The first branch is explored now, and the second becomes the current state.
		other := t.Clone()
		if a, b, ok := t.splitPair(); ok {
			t.Pool = slices.DeleteFunc(t.Pool, func(e relax.Entry) bool { return slices.Contains(e.Rows, a) != slices.Contains(e.Rows, b) })
			other.Pool = slices.DeleteFunc(other.Pool, func(e relax.Entry) bool { return slices.Contains(e.Rows, a) && slices.Contains(e.Rows, b) })
			if !t.explore(fixed, lost) {
				return false
			}
		} else {
			c := t.splitColumn()
			other.Pool = slices.DeleteFunc(other.Pool, func(e relax.Entry) bool { return e.Column == c })
			t.Sides.Add(t.SideTarget, c, -1)
			for _, leg := range c.Rows {
				t.Uses[leg] = 0
			}
			if t.Narrow(); !t.explore(append(slices.Clip(fixed), c), lost) {
				return false
			}
		}
		t.State = other
	}
}

// closeBareRows drops the rows that no column covers, and returns how many of them were due.
func (t *tree) closeBareRows() (lost int) {
	clear(t.Uses)
	for _, e := range t.Pool {
		for _, leg := range e.Rows {
			t.Uses[leg] = network.Operate
		}
	}
	for _, leg := range t.Rows {
		if !t.Live(leg) && !t.Optional[leg] {
			lost++
		}
	}
	t.Narrow()
	return lost
}

// The most effort on the relaxation of one node, and of the first.
const mostNodeSolves, mostRootSolves = 12, 200

// addCuts adds a round of cuts, unless the last one closed little of the room, and reports whether it did.
func (t *tree) addCuts(room float64) bool {
	const cutGain = 0.05
	if t.nodes > 1 && t.Status.Value-t.cutValue < room*cutGain {
		return false
	}
	t.cutValue = t.Status.Value
	t.DropSlackCuts()
	return t.Separate(t.ctx) > 0
}

// promising solves the node's relaxation, reports whether it leaves room for a plan that is sought,
// and drops the columns that such a plan cannot use.
func (t *tree) promising(fixed []*network.Column, lost int) bool {
	fixedCost := 0.0
	for _, c := range fixed {
		fixedCost += t.CostWeight * c.Cost
	}
	solves := mostNodeSolves
	if t.nodes == 1 {
		solves = mostRootSolves
	}
	t.cutValue = math.Inf(-1)
	steer := steering{factor: firstSteer}
	for range solves {
		t.Solve(relax.SweepsPerRound)
		t.offer(append(slices.Clip(fixed), t.Round()...))
		prices := t.Prices()
		prices.Legs = slices.Clone(prices.Legs)
		lowered := t.LowerPrices(prices.Legs, t.Columns())
		room := t.ceiling() - fixedCost - t.newCertificate(prices, 0).Bound(max(0, t.allowed-lost))
		if room < 0 || lost > t.allowed {
			return false
		}
		t.Pool = slices.DeleteFunc(t.Pool, func(e relax.Entry) bool { return t.ReducedCost(e.Column, prices.Legs) > room })
		t.LpWork += 10 * len(t.Pool)
		if len(t.Pool) == 0 || lowered+t.Doubt() < room/2 && !t.steerPenalty(&steer, t.allowed-lost, room) && !t.addCuts(room) {
			break
		}
	}
	return true
}

// A steering is a search for a node's best penalty. Its factor shrinks each time that it turns.
type steering struct {
	factor, slope float64
}

const firstSteer = 2

// steerPenalty moves the penalty toward that of the best bound, at which the relaxation leaves as
// many legs uncovered as the node may. It reports whether that promised to close much of the room.
func (t *tree) steerPenalty(s *steering, spare int, room float64) bool {
	slope := t.Uncovered() - float64(spare)
	if slope*s.slope < 0 {
		s.factor = math.Sqrt(s.factor)
	}
	next := t.Penalty * s.factor
	if s.slope = slope; slope < 0 {
		next = t.Penalty / s.factor
	}
	if t.CostWeight == 0 || math.Abs(slope) < Fraction || slope*(next-t.Penalty) < room/10 {
		return false
	}
	t.Penalty = next
	return true
}

// ceiling is the most that a plan that is sought can cost.
func (t *tree) ceiling() float64 {
	switch {
	case t.CostWeight == 0:
		return plan.CostEpsilon
	case t.lattice.step == 0:
		return t.cheapest - plan.CostEpsilon
	}
	return t.cheapest - t.lattice.step + plan.CostEpsilon
}

func (t *tree) offer(columns []*network.Column) {
	pl := plan.NewPlan(t.best.Problem)
	pl.Fill(columns)
	if pl.Uncovered > t.allowed || !pl.MeetsSides() {
		return
	}
	if t.cheapest = min(t.cheapest, pl.Cost); t.CostWeight == 0 {
		t.allowed = pl.Uncovered - 1
	}
	if pl.Score().Beats(t.best.Score()) {
		t.best = pl
	}
}

// splitPair finds two legs that follow each other in a pairing about half of the time, to be kept
// together or apart (Ryan and Foster, 1981).
func (t *tree) splitPair() (a, b int32, ok bool) {
	type pair struct{ a, b int32 }
	var pairs []pair
	flow := map[pair]float64{}
	for _, e := range t.Pool {
		for k := 1; k < len(e.Rows) && e.X >= relax.Support; k++ {
			p := pair{e.Rows[k-1], e.Rows[k]}
			if flow[p] == 0 {
				pairs = append(pairs, p)
			}
			flow[p] += e.X
		}
	}
	nearest := 0.5 - Fraction
	for _, p := range pairs {
		if off := math.Abs(flow[p] - 0.5); off < nearest && slices.ContainsFunc(t.Pool, func(e relax.Entry) bool {
			return slices.Contains(e.Rows, p.a) != slices.Contains(e.Rows, p.b)
		}) {
			a, b, ok, nearest = p.a, p.b, true, off
		}
	}
	return a, b, ok
}

// splitColumn finds a column to be fixed or dropped: a fractional one if there is any.
func (t *tree) splitColumn() *network.Column {
	rank := func(e relax.Entry) float64 {
		if e.X > 1-Fraction {
			return Fraction
		}
		return e.X
	}
	best := t.Pool[0]
	for _, e := range t.Pool {
		if rank(e) > rank(best) {
			best = e
		}
	}
	return best.Column
}
