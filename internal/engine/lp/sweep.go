package lp

import (
	"math"
	"slices"
)

const (
	// multiplierStep is the part of the full multiplier update taken after each sweep. One sweep
	// does not reach the minimum, so the full update would overshoot.
	multiplierStep = 0.9
	// fullSweepEvery is how often the columns that have been set aside are looked at again.
	fullSweepEvery = 10
	// A column at zero is set aside if its reduced cost is more than asideFactor times the typical
	// error of the others.
	asideFactor = 10
)

// sweeper is the working space of Solve.
type sweeper struct {
	// y is the multipliers plus weight × the rows' errors, so the Lagrangian's slope along a column
	// is its reduced cost under y.
	y, center          []float64
	sumPrice, sumSlack []float64
	before             []float64
	gain, mark         []float64 // by row: its multiple of the weight, and its center when that was last looked at
	chosen             []int32

	// The columns that the sweeps visit are copied, so that a sweep reads memory from end to end. Those of
	// one length come together, so that the processor predicts their loops.
	active     []activeColumn
	activeOnes []int32
}

type activeColumn struct {
	column         // with its ones in activeOnes
	step   float64 // 1 / its norm
	index  int32
}

func zeroed(s []float64, n int) []float64 {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// Solve improves the current point by so many sweeps. weight is the price of a unit of error in a
// row: a larger one moves the prices faster and the values more slowly. The iterates circle the
// optimum, so the new point is the mean of the second half of them.
func (p *Program) Solve(weight float64, sweeps int) Status {
	p.prepare(weight)
	margin, count, work := 0.0, 0.0, 0
	for k := range sweeps {
		summed := 0.0
		if 2*k >= sweeps-1 {
			summed = 1
		}
		if k%fullSweepEvery == min(k, 1) {
			if p.Eager && k > 1 {
				p.pace(weight)
			}
			p.mark = append(p.mark[:0], p.center...)
			p.choose(margin)
			work += len(p.cols)
		}
		margin = asideFactor * p.sweep(weight, summed)
		p.moveMultipliers(weight, summed)
		count += summed
		work += len(p.active) + len(p.Rows)/4
	}
	p.putBack()
	st := p.settle(count)
	// A column with many extra entries is as much work as several without.
	st.Work = work + int(float64(work)*float64(len(p.extra))/float64(len(p.ones)+1))
	return st
}

func (p *Program) prepare(weight float64) {
	m := len(p.Rows)
	p.y, p.center = zeroed(p.y, m), zeroed(p.center, m)
	p.sumPrice, p.sumSlack, p.before = zeroed(p.sumPrice, m), zeroed(p.sumSlack, m), zeroed(p.before, len(p.cols))
	p.gain = zeroed(p.gain, m)
	for j := range p.cols {
		c := &p.cols[j]
		if p.before[j], c.sum = c.x, 0; c.x > 0 {
			p.add(p.y, c, c.x)
		}
	}
	for i, r := range p.Rows {
		p.gain[i] = 1 + r.boost
		p.center[i], p.y[i] = r.Price, r.Price+weight*p.gain[i]*(r.Target-r.Slack-p.y[i])
	}
}

// putBack ends the visits to the active columns.
func (p *Program) putBack() {
	for k := range p.active {
		a := &p.active[k]
		p.cols[a.index].x, p.cols[a.index].sum = a.x, a.sum
	}
	p.active = p.active[:0]
}

// choose makes those columns active that are in use, or have a reduced cost below a margin.
func (p *Program) choose(margin float64) {
	const classes = 32
	class := func(c *column) int32 { return min(c.end-c.start, classes-1) }
	var next [classes + 1]struct{ column, one int32 }
	p.putBack()
	p.chosen = p.chosen[:0]
	for j := range p.cols {
		if c := &p.cols[j]; c.x > 0 || p.reduced(c, p.y) < margin {
			p.chosen = append(p.chosen, int32(j))
			next[class(c)+1].column++
			next[class(c)+1].one += c.end - c.start
		}
	}
	for k := range classes {
		next[k+1].column += next[k].column
		next[k+1].one += next[k].one
	}
	p.active = slices.Grow(p.active, len(p.chosen))[:len(p.chosen)]
	p.activeOnes = slices.Grow(p.activeOnes[:0], int(next[classes].one))[:next[classes].one]
	for _, j := range p.chosen {
		c := &p.cols[j]
		at := &next[class(c)]
		a := &p.active[at.column]
		*a = activeColumn{*c, 1 / p.norm(c), j}
		a.start, a.end = at.one, at.one+int32(copy(p.activeOnes[at.one:], p.ones[c.start:c.end]))
		at.column, at.one = at.column+1, a.end
	}
}

// sweep minimises along each active column in turn, and returns the root mean square slope that it met.
func (p *Program) sweep(weight, summed float64) float64 {
	y, ones, inverse := p.y, p.activeOnes, 1/weight
	gain := p.gain[:len(y)]
	var squares, moved float64
	for k := range p.active {
		c := &p.active[k]
		rows, extra, slope := ones[c.start:c.end], p.extra[c.extraStart:c.extraEnd], c.cost
		for _, i := range rows {
			slope -= y[i]
		}
		for _, e := range extra {
			slope -= y[e.Row] * e.Value
		}
		if c.x == 0 && slope >= 0 {
			continue
		}
		x := max(0, c.x-slope*c.step*inverse)
		change := weight * (c.x - x)
		for _, i := range rows {
			y[i] += change * gain[i]
		}
		for _, e := range extra {
			y[e.Row] += change * e.Value * gain[e.Row]
		}
		c.x = x
		c.sum += summed * x
		squares += slope * slope
		moved++
	}
	return math.Sqrt(squares / (moved + 1))
}

// moveMultipliers sets each row's slack to its best value, and then updates its multiplier.
func (p *Program) moveMultipliers(weight, summed float64) {
	for i := range p.Rows {
		r, weight := &p.Rows[i], weight*p.gain[i]
		free := p.y[i] + weight*r.Slack
		price := free
		if price > r.Hi {
			price = r.Hi
		} else if price < r.Lo {
			price = r.Lo
		}
		r.Slack = (free - price) / weight
		p.sumPrice[i] += summed * price
		p.sumSlack[i] += summed * r.Slack
		step := multiplierStep * (price - p.center[i])
		p.center[i] += step
		p.y[i] = price + step
	}
}

// pace doubles the weight of each row that has twice been off the same way, and halves that of the others.
func (p *Program) pace(weight float64) {
	const leastError, mostGain = 0.03, 30
	for i := range p.Rows {
		r, gain, moved := &p.Rows[i], p.gain[i], p.center[i]-p.mark[i]
		if p.gain[i] = max(1, gain/2); moved*r.moved > 0 && math.Abs(moved) > leastError*fullSweepEvery*weight*gain {
			p.gain[i] = min(2*gain, mostGain)
		}
		p.y[i] = p.center[i] + (p.y[i]-p.center[i])*p.gain[i]/gain
		r.Pace = Pace{p.gain[i] - 1, moved}
	}
}
