package relax

import (
	"math"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/lp"
	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/pricing"
)

// A Master solves a state by column generation.
type Master struct {
	*Relaxation
	State

	Pricer  Pricer
	program lp.Program
	LpWork  int

	Listed bool // the pool holds every column that matters, so there is no pricing
	// Gentle moves the prices in small steps. From a cold start they then near the optimum from below,
	// and do not run on to where only missing columns would stop them.
	Gentle     bool
	near       bool // the point is near enough to the optimum for careful pricing to pay
	close      bool // and for the most careful
	rounds     int
	ExactDue   int    // the work from which long columns are next priced exactly
	AfterRound func() // if not nil, is called after each round of Converge

	// Wanted estimates by how much the columns of the last pricing could lower the value.
	Wanted float64

	ties    *pricing.Ties // within a dive by ties
	splicer splicer
	shunned []*network.Column // those whose fixing a dive has just taken back

	rowOf    []int32 // by leg: its row in program
	cutIndex cutIndex
	ones     []int32
	extra    []lp.Entry
	seen     map[uint64]struct{}
}

// NewMaster returns a master that has yet to be given a state. If spread is set it prices on all
// cores, and splices if it can.
func NewMaster(p *Relaxation, spread bool) *Master {
	return &Master{Relaxation: p, splicer: splicer{on: spread}, Pricer: p.Source.NewPricer(spread), rowOf: make([]int32, p.Legs), seen: map[uint64]struct{}{}}
}

// Work is the effort so far, in steps of some tens of nanoseconds. Effort is always budgeted in work,
// never by the clock, so that a run repeats exactly.
func (m *Master) Work() int { return m.LpWork + m.Pricer.Work() }

// load writes the state into the linear program: the legs' rows, then the cuts', then the sides'.
func (m *Master) load() {
	p := &m.program
	p.Reset()
	m.indexRows()
	for _, leg := range m.Rows {
		most := m.Penalty
		if m.Optional[leg] {
			most = 0
		} else if m.Worth != nil {
			most *= m.Worth[leg]
		}
		p.Rows = append(p.Rows, lp.Row{Target: 1, Lo: m.LeastPrice[leg], Hi: most, Price: m.Price[leg], Slack: m.slack[leg], Pace: m.pace[leg]})
	}
	for k, cut := range m.cuts {
		p.Rows = append(p.Rows, lp.Row{Target: cut.Limit(), Lo: math.Inf(-1), Price: m.CutPrice[k], Slack: m.cutSlack[k]})
	}
	for k := range m.Sides.Count() {
		unit := m.Sides.unit(k, len(m.Rows))
		p.Rows = append(p.Rows, lp.Row{
			Target: m.SideTarget[k] / unit, Lo: -m.Sides.penalty(k) * m.Penalty * unit,
			Price: m.SidePrice[k] * unit, Slack: m.sideSlack[k] / unit, Pace: m.pace[m.Legs+k],
		})
	}
	m.IndexCuts()
	for _, e := range m.Pool {
		m.coefficients(e.Column)
		p.AddColumn(m.CostWeight*e.Cost-e.bonus, e.X, m.ones, m.extra)
		m.LpWork += 4
	}
}

func (m *Master) indexRows() {
	for k, leg := range m.Rows {
		m.rowOf[leg] = int32(k)
	}
}

// coefficients sets ones and extra to those of a column.
func (m *Master) coefficients(c *network.Column) {
	m.ones, m.extra = m.ones[:0], m.extra[:0]
	count := func(row int32, value float64) {
		if k := slices.IndexFunc(m.extra, func(e lp.Entry) bool { return e.Row == row }); k >= 0 {
			m.extra[k].Value += value
		} else {
			m.extra = append(m.extra, lp.Entry{Row: row, Value: value})
		}
	}
	for _, leg := range c.Rows {
		if c.Repeats {
			count(m.rowOf[leg], 1)
		} else {
			m.ones = append(m.ones, m.rowOf[leg])
		}
	}
	if len(m.cuts) > 0 {
		m.cutIndex.uses(c, func(cut int32) { count(int32(len(m.Rows))+cut, 1) })
	}
	m.Sides.each(c, func(k int, value float64) {
		count(int32(len(m.Rows)+len(m.cuts)+k), value/m.Sides.unit(k, len(m.Rows)))
	})
}

// Solve improves the point by so many sweeps over the pool.
func (m *Master) Solve(sweeps int) {
	m.load()
	m.program.Eager = m.Spliced && !m.Gentle && !m.Listed
	m.Status = m.program.Solve(m.Weight, sweeps)
	m.LpWork += m.Status.Work
	rows := m.program.Rows
	for k, leg := range m.Rows {
		m.Price[leg], m.slack[leg], m.pace[leg] = rows[k].Price, rows[k].Slack, rows[k].Pace
	}
	for k, r := range rows[len(m.Rows):][:len(m.cuts)] {
		m.CutPrice[k], m.cutSlack[k] = r.Price, r.Slack
	}
	for k, r := range rows[len(m.Rows)+len(m.cuts):] {
		unit := m.Sides.unit(k, len(m.Rows))
		m.SidePrice[k], m.sideSlack[k], m.pace[m.Legs+k] = r.Price/unit, r.Slack*unit, r.Pace
	}
	for j := range m.Pool {
		m.Pool[j].X, m.Pool[j].reduced = m.program.Value(j), m.program.Reduced(j)
	}
	m.adjustWeight()
}

// What a gentle master takes of the base weight, and of the balance.
const gentleWeight, gentleBalance = 0.05, 0.1

// As columns stop coming it grows bolder: its part of the base weight is boldFrom over the part of the
// value that they still promise, up to boldestWeight.
const boldFrom, boldestWeight = 0.002, 0.5

// adjustWeight moves the weight toward the balance that the last solve showed, slowly enough not to
// throw the point about.
func (m *Master) adjustWeight() {
	const mostDown, mostUp = 0.7, 1.6
	least, share := m.BaseWeight, 0.5
	if m.Gentle {
		least, share = gentleWeight*m.BaseWeight, gentleBalance
		if m.near {
			least = max(least, m.BaseWeight*min(boldestWeight, boldFrom*m.Size()/m.Wanted))
		}
	}
	aim := min(max(m.Status.Balance*share, least), max(m.Penalty, least))
	if m.Wanted > farOff*m.Size() {
		aim = least // the prices would run on to where missing columns should stop them
	}
	m.Weight *= min(max(math.Sqrt(aim/m.Weight), mostDown), mostUp)
}

// Prices returns the current prices. Those of the legs and cuts change with the next solve.
func (m *Master) Prices() pricing.Prices {
	prices := pricing.Prices{Legs: m.Price, Cuts: m.cuts, CutPrices: m.CutPrice}
	m.Sides.price(&prices, m.SidePrice)
	return prices
}

// ReducedCost prices a column at the current point. The cut index must be that of the last load.
func (m *Master) ReducedCost(c *network.Column, price []float64) float64 {
	reduced := m.CostWeight * c.Cost
	for _, leg := range c.Rows {
		reduced -= price[leg]
	}
	if len(m.cuts) > 0 {
		m.cutIndex.uses(c, func(cut int32) { reduced -= m.CutPrice[cut] })
	}
	m.Sides.each(c, func(k int, value float64) { reduced -= m.SidePrice[k] * value })
	return reduced
}
