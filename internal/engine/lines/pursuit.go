package lines

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/relax"
)

// A pursuit is the search for one aim.
type pursuit struct {
	*search
	aim     aim
	ceiling *ceiling

	scale, penalty float64 // the size of a seat's price, and the cost of an open leg
	root           relax.State
	favourites     [][]*network.Column // by worker: their lines in the relaxation
	// distant says that the relaxation was given up far from its optimum. Lines of many seats need
	// too many columns, and a local search serves them better.
	distant bool
}

// The effort of pricing one worker: in the relaxation of a pool, and otherwise.
const rootVisits, quickVisits = 3000, 300

// pursue solves the relaxation for an aim, which bounds it, and dives to a roster.
func (s *search) pursue(ctx context.Context, a aim, c *ceiling) *pursuit {
	p := &pursuit{search: s, aim: a, ceiling: c}
	p.measure()
	if a == (aim{}) && !p.reached() {
		for _, prices := range s.countingPrices() {
			p.prove(prices[:len(s.Seats)], p.mostProfits(prices))
		}
		c.relaxed = nil // those prices are on another scale than the relaxation's
	}
	if a.wish > 0 && !p.reached() {
		p.offer(p.anneal(ctx, firstAnnealing))
	}
	if !p.reached() {
		p.relax(ctx, p.firstPrices())
	}
	return p
}

// The steps for each seat of the first annealing, and the most of any.
const firstAnnealing, lastAnnealing = 300, 12_000

// firstPrices takes off each seat what it is worth to the second keenest, as an auction would.
func (p *pursuit) firstPrices() []float64 {
	prices, best := make([]float64, len(p.Seats)+len(p.Workers)), make([]float64, len(p.Seats))
	for w := range p.Workers {
		for seat, o := range p.Workers[w].Offers {
			if gain := p.aim.offer(o); o.Open {
				prices[seat], best[seat] = min(prices[seat], -min(gain, best[seat])), max(best[seat], gain)
			}
		}
	}
	return prices
}

func (p *pursuit) measure() {
	meanLegs := float64(p.legs+1) / float64(len(p.Seats))
	switch {
	case p.aim == aim{}:
		p.scale, p.penalty = meanLegs/4, 1
	case p.aim.hire > 0:
		p.scale, p.penalty = float64(p.best.total.hires)/float64(len(p.Seats)), 2
	default:
		sum := p.ceiling.plain
		for i := range p.Workers {
			for _, off := range p.Workers[i].Offs {
				sum += p.aim.wish * off.Weight
			}
		}
		p.scale = max(sum, sameWeight) / float64(len(p.Seats))
		p.penalty = 8 * p.scale
	}
}

// reached reports whether the best roster is as near to the bound as is asked.
func (p *pursuit) reached() bool {
	if p.aim == (aim{}) {
		return p.open() == p.leastOpen
	}
	bound, gap := p.ceiling.at(p.open()), 0.0
	if p.aim == (aim{wish: 1}) {
		gap = p.Gap / (1 + p.Gap) * (bound + p.granted())
	}
	return p.aim.gain(p.best.total) >= bound-gap-sameWeight
}

// newMaster returns the relaxation over some workers and seats, with their lines in the best roster as columns.
func (p *pursuit) newMaster(pr *pricer, workers []int32, seats func(seat int32) bool, prices []float64, spread bool) *relax.Master {
	rows := len(p.Seats) + len(p.Workers)
	r := &relax.Relaxation{
		Source: pr, Legs: rows, Open: make([]bool, rows), Optional: make([]bool, rows), Worth: make([]float64, rows),
		LeastPrice: slices.Repeat([]float64{math.Inf(-1)}, rows), CostWeight: 1, Scale: p.scale, BaseWeight: baseWeight * p.scale,
	}
	for seat := range int32(len(p.Seats)) {
		r.Open[seat], r.Worth[seat] = p.fillable[seat] && seats(seat), float64(p.Seats[seat].Legs)
	}
	var columns []*network.Column
	for _, w := range workers {
		r.Open[pr.row(w)], r.Optional[pr.row(w)] = true, true
		if l := p.best.lines[w]; len(l) > 0 {
			columns = append(columns, pr.column(w, l))
		}
	}
	m := relax.NewMaster(r, spread)
	m.State = r.FirstState(prices, p.penalty)
	m.Weight = r.BaseWeight
	m.Admit(columns)
	return m
}

// baseWeight is [relax.Relaxation.BaseWeight], as a part of a seat's price.
const baseWeight = 0.1

// diveCare is how many more rounds a dive may take to settle after each step.
const diveCare = 2

// converge generates columns for as long as that serves, and reports whether the relaxation is still of use.
func (p *pursuit) converge(ctx context.Context, m *relax.Master, pr *pricer) (useful bool) {
	const (
		tolerance, mostRounds = 3e-4, 150
		settled, near, far    = 0.002, 0.03, 0.3 // what the last columns were worth, as parts of the value
		lookBack              = 15
	)
	ended, stop := context.WithCancel(ctx)
	defer stop()
	var wanted, bounds []float64
	useful = true
	m.AfterRound = func() {
		if pr.visits = quickVisits; m.Wanted < near*m.Size() {
			pr.visits = rootVisits
		}
		wanted, bounds = append(wanted, m.Wanted), append(bounds, p.ceiling.at(p.open()))
		back, covering := len(wanted)-1-lookBack, p.aim == (aim{})
		p.distant = back >= lookBack && m.Wanted > max(far*m.Size(), wanted[back]/2)
		// More columns only leave fewer legs, so these may already be too few for a better bound.
		uncovered := m.Uncovered() + m.Status.Infeasible*float64(p.legs)/float64(len(p.Workers))
		useful = !p.distant && !p.reached() && (!covering || uncovered > float64(p.leastOpen)+0.3)
		if !useful || !covering && back >= 0 && m.Wanted < settled*m.Size() && bounds[back] == bounds[len(bounds)-1] {
			stop()
		}
	}
	m.Converge(ended, tolerance, mostRounds)
	return useful && ctx.Err() == nil
}

func (p *pursuit) relax(ctx context.Context, prices []float64) {
	const mostRaises = 4
	pr := newPricer(p.Pool, p.aim, p.everyone(), quickVisits)
	pr.prove = p.prove
	m := p.newMaster(pr, p.everyone(), func(int32) bool { return true }, prices, true)
	// An open leg must cost so much that the relaxation leaves no more of them than the best roster.
	for raised := 0; p.converge(ctx, m, pr) && p.aim != (aim{}) && raised < mostRaises && m.Uncovered() > float64(p.open())+0.05; raised++ {
		p.penalty *= 4
		m.Penalty = p.penalty
	}
	p.root, p.favourites = m.Clone(), make([][]*network.Column, len(p.Workers))
	for _, e := range m.Pool {
		if e.X > 0.01 {
			p.favourites[e.Base] = append(p.favourites[e.Base], e.Column)
		}
	}
	if !p.reached() && !p.distant {
		p.offer(p.complete(ctx, p.dive(ctx, m, pr)))
	}
}

// dive rounds a relaxation over all workers to a roster, and gives the seats that it leaves to anyone who can take them.
func (p *pursuit) dive(ctx context.Context, m *relax.Master, pr *pricer) roster {
	pr.prove, pr.visits = nil, quickVisits
	r := newRoster(p.Pool)
	for _, c := range m.Dive(ctx, p.random, math.Inf(1), relax.Care{Rounds: diveCare}) {
		r.give(c.Base, lineOf(c), p.rate(c.Base, lineOf(c)))
	}
	p.placeOpen(&r)
	return r
}

// complete brings the roster of a dive to as many legs as the best, if it can. It is then the better start.
func (p *pursuit) complete(ctx context.Context, r roster) roster {
	best := p.best
	if r.total.legs < best.total.legs && p.aim.keep+p.aim.wish > 0 {
		p.best = r
		p.replan(ctx, func() bool { return p.best.total.legs >= best.total.legs })
		r, p.best = p.best, best
		r = p.refill(ctx, r)
	}
	return p.polish(ctx, &r)
}

// prove takes the bound from one round of pricing for all workers.
func (p *pursuit) prove(prices, most []float64) {
	if p.aim.hire > 0 {
		p.proveHires(prices, most)
	}
	c := p.newCertificate(prices, most)
	if p.aim != (aim{}) {
		if p.aim.hire == 0 || len(p.groupsOfHires()) == 1 { // or else a roster may need more of one kind than there are
			p.ceiling.adopt(c, p.open())
		}
		return
	}
	// Every roster gains 0, so none leaves as few legs as would make the bound negative.
	p.ceiling.adopt(c, max(0, p.open()-1))
	if c.at(p.Seats, p.leastOpen) < 0 {
		p.leastOpen += sort.Search(p.open()-p.leastOpen, func(more int) bool { return c.at(p.Seats, p.leastOpen+more) >= 0 })
	}
}

// improve works on the best roster until it is near enough to the bound, or no longer gets better.
func (p *pursuit) improve(ctx context.Context) {
	if !p.reached() && p.favourites == nil && ctx.Err() == nil {
		p.relax(ctx, p.firstPrices())
	}
	for steps := 4 * firstAnnealing; p.distant && p.aim.wish > 0 && steps <= lastAnnealing && !p.reached() && ctx.Err() == nil; steps *= 3 {
		p.offer(p.anneal(ctx, steps))
	}
	if p.reached() || p.favourites == nil || p.close(ctx, quickClosing) {
		return
	}
	if p.replan(ctx, p.reached); !p.reached() && p.aim.wish > 0 && !p.distant {
		p.restart(ctx)
	}
	if !p.reached() {
		p.close(ctx, fullClosing)
	}
}

// restartEffort is the fresh starts in a row that may be in vain, times the seats of the pool.
const restartEffort = 1000

// restart improves other rosters than the best, which in a tight pool may be far from any better:
// those of new dives, and of annealing.
func (p *pursuit) restart(ctx context.Context) {
	for try, idle := 0, 0; idle < restartEffort/len(p.Seats) && !p.reached() && ctx.Err() == nil; try, idle = try+1, idle+1 {
		var r roster
		if try%2 == 1 {
			r = p.anneal(ctx, lastAnnealing)
		} else {
			pr := newPricer(p.Pool, p.aim, p.everyone(), quickVisits)
			m := p.newMaster(pr, p.everyone(), func(int32) bool { return true }, nil, false)
			m.State = p.root.Clone()
			r = p.complete(ctx, p.dive(ctx, m, pr))
		}
		if p.cutBack(&r); r.total.legs < p.best.total.legs {
			continue
		}
		best := p.best
		p.best = r
		p.replan(ctx, p.reached)
		if r, p.best = p.best, best; p.offer(r) {
			idle = -1
		}
	}
}
