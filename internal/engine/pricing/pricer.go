// Package pricing searches for legal pairings of negative reduced cost.
//
// It works on two levels. A builder makes the duties that no other beats under the current prices,
// and a search joins them into pairings. Both extend labels by the rulebook and know no rule
// themselves. Each is cut short by bounds on the way home: the search by completions over the
// duties, and the builder, where legs are dense, by a scout. Where pairings are single shifts, an
// outlook takes the place of the scout, and a sweep that of every search that need not be exact.
package pricing

import (
	"context"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/parallel"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/timetable"
)

type minutes = timetable.Minutes

// A Pricer searches among some of a model's legs. It is not safe for concurrent use.
type Pricer struct {
	model   *network.Model
	workers int

	uses   []network.Use
	fleets []timetable.FleetID
	net    network.Network
	built  bool // net is that of the one fleet
	tolls  tolls
	stock  stock
	// unshelved are the last spliced columns. The next search stocks them, since it runs beside other work.
	unshelved []*network.Column

	shared   map[string]*dutySet // by kind of crew
	searches []search
	harvests []harvest
	sweeper  sweep
	grownFor int // the most legs to operate that those have served
	work     int
	turn     float64 // the bases searched so far under [Options.Part], and the part of the next that is due
}

// NewPricer returns a Pricer without legs. If spread is set it runs on all cores.
func NewPricer(m *network.Model, spread bool) *Pricer {
	p := &Pricer{model: m, workers: 1, harvests: make([]harvest, len(m.Book.Bases)), shared: map[string]*dutySet{}}
	if spread {
		p.workers = parallel.Workers()
	}
	p.searches = make([]search, p.workers)
	return p
}

// Restrict sets what pairings may do on each leg.
func (p *Pricer) Restrict(uses []network.Use) {
	if !slices.Equal(uses, p.uses) {
		p.uses, p.fleets, p.built = append(p.uses[:0], uses...), p.model.Fleets(uses), false
		p.shed()
	}
}

// shed gives up the working space once the legs to operate are far fewer than it has grown for.
func (p *Pricer) shed() {
	const fewer, worthShedding = 4, 600
	operated := 0
	for _, use := range p.uses {
		operated += int(use & network.Operate)
	}
	if p.grownFor >= max(worthShedding, fewer*operated) {
		clear(p.shared)
		clear(p.searches)
		p.grownFor = 0
	}
	p.grownFor = max(p.grownFor, operated)
}

// layOut makes the network that of a fleet.
func (p *Pricer) layOut(fleet timetable.FleetID) {
	if !p.built {
		p.net.Build(p.model, p.uses, fleet)
		p.built = len(p.fleets) == 1
	}
}

// RoundTrips marks the legs that some crew can take and be back in time, whatever the rules on duties.
// It returns nil if ctx ends first.
func (p *Pricer) RoundTrips(ctx context.Context) []bool {
	marked := make([]bool, len(p.uses))
	for _, fleet := range p.fleets {
		for _, crew := range p.model.Book.Crews() {
			if ctx.Err() != nil {
				return nil
			}
			p.layOut(fleet)
			p.net.MarkRoundTrips(crew, marked)
		}
	}
	return marked
}

// labelWork weighs a label against the other steps that Work counts.
const labelWork = 2

// Work counts the steps taken so far. It does not depend on the number of cores.
func (p *Pricer) Work() int { return p.work }

func each(workers, n int, do func(worker, task int)) {
	if workers > 1 {
		parallel.For(n, do)
		return
	}
	for task := range n {
		do(0, task)
	}
}

// Price looks for pairings of negative reduced cost. If ctx ends first, it returns its error, and
// the columns found until then. An exact search may also return [ErrCrowded].
func (p *Pricer) Price(ctx context.Context, prices Prices, opts Options) (Result, error) {
	result := Result{Least: slices.Repeat([]float64{-opts.Tolerance}, len(p.harvests)), Legs: prices.Legs}
	if p.unshelved != nil {
		p.stock.add(p.model, p.uses, p.unshelved)
		p.unshelved = nil
	}
	if opts.Stock {
		p.stock.add(p.model, p.uses, opts.Known)
		p.work += 4*len(opts.Known) + p.stock.refresh(p.model, p.workers)
	}
	if opts.Part > 0 && len(p.fleets) > 0 {
		if opts.Skip = p.takeTurn(opts.Part); !slices.Contains(opts.Skip, false) {
			result.Idle = true
			return result, ctx.Err()
		}
	}
	for _, fleet := range p.fleets {
		if err := ctx.Err(); err != nil {
			return result, err
		}
		p.layOut(fleet)
		for b := range p.harvests {
			p.harvests[b].reset(&p.net)
		}
		job := dutyJob{Options: opts, ctx: ctx, levels: p.levels(opts.exact()), below: -opts.Tolerance}
		if opts.Stock {
			p.stock.locate(&p.net)
			job.stock, job.levels = &p.stock, 0
		}
		if opts.exact() && refusesProof(&p.net) {
			return result, ErrCrowded
		}
		if !opts.exact() && canSweep(p.model) && p.net.First > 0 {
			if p.sweep(prices, job, &result); ctx.Err() != nil {
				return result, ctx.Err()
			}
			continue
		}
		mended := make([]Result, len(p.harvests))
		p.eachCrew(prices, job, true, func(s *search) bool {
			p.harvest(ctx, s)
			if opts.Mend != nil && s.set.job.levels > 0 {
				mended[s.crew.Base] = p.mend(s, prices)
			}
			return true
		})
		for _, m := range mended {
			result.join(m)
		}
		result.Columns = p.appendBest(result.Columns, opts)
		if err := ctx.Err(); err != nil {
			return result, err
		}
		for b := range p.harvests {
			result.Least[b] = min(result.Least[b], p.harvests[b].least)
			p.work += p.harvests[b].work
		}
	}
	if opts.Stock {
		p.unshelved = result.Columns
	}
	if opts.Echo && opts.Ties == nil {
		result.Columns = append(result.Columns, p.echoes(slices.Concat(opts.Known, result.Columns), prices.Legs, -opts.Tolerance)...)
	}
	return result, nil
}

// takeTurn returns the bases that must wait. Without a scout they share their duties, and so their turn.
func (p *Pricer) takeTurn(part float64) []bool {
	bases, from := len(p.harvests), int(p.turn)
	p.layOut(p.fleets[0])
	p.turn += part * float64(bases)
	count := int(p.turn) - from
	if p.levels(false) == 0 {
		count = bases * (int(p.turn)/bases - from/bases)
	}
	skip := slices.Repeat([]bool{true}, bases)
	for k := range count {
		skip[(from+k)%bases] = false
	}
	return skip
}

// harvest runs a search, and keeps what it finds.
func (p *Pricer) harvest(ctx context.Context, s *search) {
	if s.run(ctx); ctx.Err() == nil {
		p.harvests[s.crew.Base].gather(ctx, s)
	}
}

// eachCrew builds each crew's duties as the job says, and calls do with a search that is prepared for
// them. It reports whether all were built, and do never returned false.
func (p *Pricer) eachCrew(prices Prices, job dutyJob, together bool, do func(*search) bool) bool {
	crews := p.model.Book.Crews()
	p.tolls.set(len(p.uses), prices.Cuts, prices.CutPrices)
	job.net, job.tolls = &p.net, &p.tolls
	share := job.levels == 0 && prices.Flying == nil && p.model.Outline.MaxDuties > 1
	kind := func(crew *rulebook.Crew) string {
		if job.stock != nil {
			return ""
		}
		return crew.Kind
	}
	for b, crew := range crews {
		if first := slices.IndexFunc(crews, func(c *rulebook.Crew) bool { return kind(c) == kind(crew) && !job.skips(c.Base) }); !share || first != b {
			continue
		}
		if p.shared[kind(crew)] == nil {
			p.shared[kind(crew)] = &dutySet{}
		}
		if !p.shared[kind(crew)].build(p.jobFor(b, Prices{Legs: prices.Legs}, job), p.workers) {
			return false
		}
		p.work += p.shared[kind(crew)].work
	}
	outer, inner := p.workers, 1
	if !together || len(crews) == 1 {
		outer, inner = 1, p.workers
	}
	works, done := make([]int, len(crews)), make([]bool, len(crews))
	each(outer, len(crews), func(worker, b int) {
		s, set := &p.searches[worker], p.shared[kind(crews[b])]
		if done[b] = job.skips(b); done[b] || job.ctx.Err() != nil || !together && b > 0 && !done[b-1] {
			return
		}
		if !share {
			defer s.own.scout.forget()
			if set = &s.own; !set.build(p.jobFor(b, prices, job), inner) {
				return
			}
			works[b] = set.work
		} else if prices.Days != nil {
			s.tolled.addTolls(set, p.jobFor(b, prices, job))
			set = &s.tolled
		}
		s.prepare(&p.net, set, crews[b], job.Options, job.below)
		works[b] += set.size()
		done[b] = do(s)
	})
	for _, work := range works {
		p.work += work
	}
	return !slices.Contains(done, false)
}

// jobFor adds to a job what sets one base apart.
func (p *Pricer) jobFor(base int, prices Prices, job dutyJob) dutyJob {
	job.crew, job.limits = p.model.Book.Crews()[base], p.model.Limits(base)
	job.price = p.legPrices(base, prices)
	if job.gauge = gaugeFor(&p.net, job.crew); job.gauge != nil {
		job.levels = 0
	}
	if prices.Days != nil {
		job.dayPrice = prices.Days[base]
	}
	return job
}

// legPrices returns what a crew of one base earns by operating each leg.
func (p *Pricer) legPrices(base int, prices Prices) []float64 {
	if prices.Flying == nil {
		return prices.Legs
	}
	price := slices.Clone(prices.Legs)
	for leg := range price {
		price[leg] += prices.Flying[base] * float64(p.model.Length(int32(leg)))
	}
	return price
}

// A scout pays where a duty's length holds at least so many departures. Under the credit cost its
// bounds are weaker.
const denseFrom, denseFromWithCredit = 100, 400

// mostGuessedLevels is how many duties a scout looks ahead if the search need not be exact.
const mostGuessedLevels = 6

// levels returns how many duties a scout is to look ahead in the network, or 0 for no scout.
func (p *Pricer) levels(exact bool) int {
	n := &p.net
	if !canScout(n) {
		return 0
	}
	dense := float64(denseFrom)
	if n.Book.Rates.Credit {
		dense = denseFromWithCredit
	}
	if n.Density(minutes(n.Limits(0).Widest.Span[1])) < dense && !AlwaysScout {
		return 0
	}
	switch levels := p.reachLevels(); {
	case !exact:
		return min(levels, mostGuessedLevels)
	case levels > mostLevels:
		return 0
	default:
		return levels
	}
}

// reachLevels returns the most duties that a pairing can have in the network.
func (p *Pricer) reachLevels() int {
	n := &p.net
	levels := minutes(n.Outline.MaxDuties)
	if restGap, _ := n.Book.RestGaps(); restGap > 0 && n.First > 0 {
		levels = min(levels, 1+min(n.Horizon, n.Nodes[n.None()-1].Dep-n.Nodes[0].Dep)/restGap)
	}
	return int(levels)
}

// AlwaysScout has tests use the scout on timetables too small to need it, and in place of an outlook.
var AlwaysScout bool

// appendBest appends, for each leg, the best pairing through it of any base.
func (p *Pricer) appendBest(columns []*network.Column, opts Options) []*network.Column {
	if opts.EveryEnd {
		for b := range p.harvests {
			columns = p.harvests[b].appendAll(columns, &p.net, b)
		}
		return columns
	}
	for f := range p.net.First {
		var best *path
		base := 0
		for b := range p.harvests {
			if h := &p.harvests[b]; h.best[f] > 0 && (best == nil || h.paths[h.best[f]-1].reduced < best.reduced) {
				best, base = &h.paths[h.best[f]-1], b
			}
		}
		if best == nil || best.taken {
			continue
		}
		best.taken = true
		if c := p.harvests[base].column(&p.net, base, best); !c.Repeats || !opts.Elementary {
			columns = append(columns, c)
		}
	}
	return columns
}
