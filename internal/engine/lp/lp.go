// Package lp approximately solves the linear relaxations of set partitioning problems.
//
// It minimises an augmented Lagrangian by coordinate descent over the columns, and moves the
// multipliers after every sweep. That needs no factorisation, starts warm from any point, and lets
// a sweep skip the many columns that are far from entering. The multipliers stay near their last
// values, which also steadies column generation. Nothing here is exact: callers prove their bounds
// from the prices.
package lp

import "math"

// A Row asks that its columns and its Slack add up to Target. Its price stays within [Lo, Hi], so
// a shortfall costs Hi for each unit and an excess earns Lo.
type Row struct {
	Target, Lo, Hi float64
	Price, Slack   float64
	Pace
}

// A Pace is what an eager program has learnt of a row, to be kept from one solve to the next.
type Pace struct {
	boost float64 // the row has 1 + boost times the weight
	moved float64 // its price's last move
}

// An Entry is a coefficient of a column.
type Entry struct {
	Row   int32
	Value float64
}

type column struct {
	cost, x, sum         float64
	start, end           int32 // in ones
	extraStart, extraEnd int32 // in extra
}

// A Program is a linear program over non-negative columns, with its current point.
type Program struct {
	Rows []Row
	// Eager gives more weight to the rows whose prices keep moving one way. A few prices often have
	// a hundred times as far to go as the others.
	Eager bool

	cols  []column
	ones  []int32
	extra []Entry

	sweeper
}

// Reset empties the program and keeps its memory.
func (p *Program) Reset() {
	p.Rows, p.cols, p.ones, p.extra = p.Rows[:0], p.cols[:0], p.ones[:0], p.extra[:0]
}

// AddColumn adds a column at the value x. It has a 1 in each of the rows ones, and the entries
// extra in other rows. No row may come twice, and the column must not be empty.
func (p *Program) AddColumn(cost, x float64, ones []int32, extra []Entry) {
	c := column{cost: cost, x: x, start: int32(len(p.ones)), extraStart: int32(len(p.extra))}
	p.ones, p.extra = append(p.ones, ones...), append(p.extra, extra...)
	c.end, c.extraEnd = int32(len(p.ones)), int32(len(p.extra))
	p.cols = append(p.cols, c)
}

// norm returns a column's squared norm, with the rows weighted.
func (p *Program) norm(c *column) (norm float64) {
	for _, i := range p.ones[c.start:c.end] {
		norm += p.gain[i]
	}
	for _, e := range p.extra[c.extraStart:c.extraEnd] {
		norm += e.Value * e.Value * p.gain[e.Row]
	}
	return norm
}

// Value returns the value of column j.
func (p *Program) Value(j int) float64 { return p.cols[j].x }

// Reduced returns the reduced cost of column j after a Solve.
func (p *Program) Reduced(j int) float64 { return p.reduced(&p.cols[j], p.y) }

func (p *Program) reduced(c *column, y []float64) float64 {
	r := c.cost
	for _, i := range p.ones[c.start:c.end] {
		r -= y[i]
	}
	for _, e := range p.extra[c.extraStart:c.extraEnd] {
		r -= y[e.Row] * e.Value
	}
	return r
}

// add adds a multiple of a column to v.
func (p *Program) add(v []float64, c *column, times float64) {
	for _, i := range p.ones[c.start:c.end] {
		v[i] += times
	}
	for _, e := range p.extra[c.extraStart:c.extraEnd] {
		v[e.Row] += times * e.Value
	}
}

// A Status tells how near a point is to the optimum.
type Status struct {
	Value      float64 // the Lagrangian: an estimate of the optimum
	Infeasible float64 // the sum of the rows' errors
	Slackness  float64 // the sum of value × |reduced cost|

	// Balance is how far the prices moved for each unit that the values moved, or +Inf.
	Balance float64
	// Work counts the columns and rows visited.
	Work int
}

// settle takes the mean of the points that were summed as the new point, and measures it.
func (p *Program) settle(count float64) Status {
	var st Status
	var movedX, movedY float64
	residual := p.center
	for i := range p.Rows {
		r := &p.Rows[i]
		p.y[i] = min(max(p.sumPrice[i]/count, r.Lo), r.Hi)
		movedY += (p.y[i] - r.Price) * (p.y[i] - r.Price) / (1 + r.boost)
		r.Price, r.Slack = p.y[i], p.sumSlack[i]/count
		st.Value += r.Price * r.Target
		residual[i] = r.Target - r.Slack
	}
	for j := range p.cols {
		c := &p.cols[j]
		if c.x = c.sum / count; c.x != p.before[j] {
			movedX += (c.x - p.before[j]) * (c.x - p.before[j]) * p.norm(c)
		}
		if c.x > 0 {
			reduced := p.reduced(c, p.y)
			st.Value += c.x * reduced
			st.Slackness += c.x * math.Abs(reduced)
			p.add(residual, c, -c.x)
		}
	}
	for _, r := range residual {
		st.Infeasible += math.Abs(r)
	}
	if movedY > 0 {
		st.Balance = math.Sqrt(movedY / movedX)
	}
	return st
}
