package relax

import (
	"cmp"
	"context"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/pricing"
)

// The searches short of an exact one: far from the optimum, within a dive, near the optimum, and close to it.
var (
	quickSearch   = pricing.Options{Labels: 2, DutyLabels: 1, Beam: 0.5, Blur: coarsest}
	diveSearch    = pricing.Options{Labels: 20, DutyLabels: 2, Width: 40, Blur: 12, Elementary: true}
	middleSearch  = pricing.Options{Labels: 30, DutyLabels: 2, Width: 5, Blur: coarsest}
	carefulSearch = pricing.Options{Labels: 30, DutyLabels: 3, Width: 20}
)

// coarsest is the most blur that the prices can bear. More hides the duties that just keep their limits,
// and the prices then run on to where those should have stopped them.
const coarsest = 3.9

// PriceTolerance is how far below zero a reduced cost must be to count, as a part of a leg's price.
const PriceTolerance = 1e-7

// generate adds the columns that one round of pricing finds, and reports whether ctx let it finish.
func (m *Master) generate(ctx context.Context, opts pricing.Options) bool {
	opts.Tolerance = PriceTolerance * m.Scale
	if m.Spliced {
		opts.Labels = min(opts.Labels, mostLabels)
	}
	opts.Echo, opts.Known, opts.Ties = true, m.InUse(), m.ties
	found, err := m.Pricer.Price(ctx, m.Prices(), opts)
	if err != nil {
		return false
	}
	m.receive(found.Columns)
	m.splicer.note(found.Columns)
	return true
}

// receive makes room for the columns of a round of pricing, and adds them.
func (m *Master) receive(columns []*network.Column) {
	m.trim()
	m.IndexCuts()
	m.Wanted = m.lacking(columns, m.Price)
	m.Admit(columns)
}

// lacking returns what it takes off the prices of their last legs to make columns no longer negative.
// That is more than [Master.LowerPrices] takes, and so allows for the columns that these have beaten.
func (m *Master) lacking(columns []*network.Column, price []float64) (total float64) {
	price = slices.Clone(price)
	for _, c := range columns {
		lack := max(0, -m.ReducedCost(c, price))
		price[c.Rows[len(c.Rows)-1]] -= lack
		total += lack
	}
	return total
}

// Admit adds the columns that the pool lacks.
func (m *Master) Admit(columns []*network.Column) {
	clear(m.seen)
	for _, e := range m.Pool {
		m.seen[e.Key] = struct{}{}
	}
	for _, c := range columns {
		if _, known := m.seen[c.Key]; !known {
			m.seen[c.Key] = struct{}{}
			m.Pool = append(m.Pool, Entry{Column: c})
		}
	}
	m.LpWork += 2*len(m.Pool) + 20*len(columns)
}

// trim drops the unused columns of highest reduced cost from a full pool.
func (m *Master) trim() {
	keep := poolPerRow*len(m.Rows) + leastPool
	if len(m.Pool) <= keep {
		return
	}
	// A sample finds the threshold well enough.
	const samples = 256
	var sample []float64
	for j := 0; j < len(m.Pool); j += len(m.Pool)/samples + 1 {
		sample = append(sample, m.Pool[j].reduced)
	}
	slices.Sort(sample)
	threshold := sample[len(sample)*keep/len(m.Pool)]
	m.Pool = slices.DeleteFunc(m.Pool, func(e Entry) bool { return e.X == 0 && e.reduced > threshold })
}

// A pool keeps poolPerRow columns for each row, and leastPool more.
const poolPerRow, leastPool = 4, 200

// LowerPrices makes each column's reduced cost at least zero, and returns the total taken off the
// prices. It lowers the leg that is most to blame for all of them, since a few prices that are too
// high make many columns negative.
func (m *Master) LowerPrices(price []float64, columns []*network.Column) (total float64) {
	type debt struct {
		*network.Column
		lack float64
	}
	var debts []debt
	blame := make([]float64, len(price))
	for _, c := range columns {
		if lack := -m.ReducedCost(c, price); lack > 0 {
			debts = append(debts, debt{c, lack})
			for _, leg := range c.Rows {
				blame[leg] += lack
			}
		}
	}
	// A column that two prices make negative is mended with those that each makes so alone.
	slices.SortStableFunc(debts, func(a, b debt) int { return cmp.Compare(a.lack, b.lack) })
	for _, d := range debts {
		if lack := -m.ReducedCost(d.Column, price); lack > 0 {
			price[slices.MaxFunc(d.Rows, func(a, b int32) int { return cmp.Compare(blame[a], blame[b]) })] -= lack
			total += lack
		}
	}
	return total
}
