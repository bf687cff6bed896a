// Package recouple improves a plan by letting crews trade their next legs where they meet.
//
// A pairing is read as a ring, whose last leg leads back to its first. Two crews that trade at a
// station join their rings into one, and a second trade parts that into two others. Those moves swap
// the ends or the middles of pairings, join and split them, and take loops from one base to another.
// They are drawn at random, sifted by an estimate, and judged by the rules as in simulated annealing.
package recouple

import (
	"cmp"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/plan"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/pairing"
	"github.com/crewpair/crewpair/timetable"
)

// A Plan is a legal one, and stays so. It always operates the same legs.
type Plan struct {
	Dearer float64 // by how much the trades have raised its cost

	model    *network.Model
	book     *rulebook.Book
	forecast rulebook.Forecast
	sided    *plan.Plan // for its shares and caps
	baseNear []int32    // by station

	stops    []stop
	tours    []*tour // by stop; nil for a ride that no crew takes any more
	out      []link  // by stop, and on round the ring
	before   []int32 // likewise, the other way
	groups   []int32 // by stop
	arriving [][]int32
	leaving  [][]int32

	seed   uint64
	sweeps int
}

// A stop is a step of the first plan. Trades change only which comes after which.
type stop struct {
	leg              timetable.LegID
	deadhead         bool
	arrives, leaves  int32 // its places in the timelines of its stations
	nextOnItsVehicle int32 // or −1
}

// A tour is a pairing of the plan.
type tour struct {
	*network.Column
	first, last int32 // stops
	fleet       timetable.FleetID
	late        float64
	unseen      float64 // the part of its cost that a trade might save, though no tariff shows it
}

// New returns the plan of some legal pairings, of which the first so many are locked.
func New(model *network.Model, f rulebook.Forecast, pairings []pairing.Pairing, locked int, seed uint64) *Plan {
	p := &Plan{model: model, book: model.Stated, forecast: f, seed: seed}
	p.findBases()
	columns := make([]*network.Column, len(pairings))
	for i, one := range pairings {
		columns[i] = model.NewColumn(one)
	}
	p.sided = plan.NewPlan(plan.NewProblem(model, columns))
	for _, c := range columns[locked:] {
		for _, s := range c.Steps {
			p.stops = append(p.stops, stop{leg: s.Leg, deadhead: s.Deadhead, nextOnItsVehicle: -1})
		}
	}
	n := len(p.stops)
	p.tours, p.out, p.before, p.groups = make([]*tour, n), make([]link, n), make([]int32, n), make([]int32, n)
	first := int32(0)
	for _, c := range columns[locked:] {
		var links []link
		for k := range int32(len(c.Steps) - 1) {
			links = append(links, p.linkAfter(first+k, first+k+1, c.Steps[k+1].Wait))
		}
		t := p.newTour(c, first, links)
		p.install(t, links)
		first = t.last + 1
	}
	p.layTimelines()
	return p
}

func (p *Plan) findBases() {
	p.baseNear = slices.Repeat([]int32{noBase}, len(p.book.Timetable.Stations))
	for s := range timetable.StationID(len(p.baseNear)) {
		for base, c := range p.book.Crews() {
			if _, joined := p.book.Travel(c.Home, s); c.IsHome(s) || joined && p.baseNear[s] == noBase {
				p.baseNear[s] = int32(base)
			}
		}
	}
}

func (p *Plan) layTimelines() {
	tt := p.book.Timetable
	order := make([]int32, len(p.stops))
	for i := range order {
		order[i] = int32(i)
	}
	departure := func(s int32) timetable.Minutes { return p.model.Departure(int32(p.stops[s].leg)) }
	arrival := func(s int32) timetable.Minutes {
		at := departure(s) + tt.Legs[p.stops[s].leg].Duration()
		if tt.Period > 0 {
			at %= tt.Period
		}
		return at
	}
	p.arriving, p.leaving = make([][]int32, len(tt.Stations)), make([][]int32, len(tt.Stations))
	lastOn := slices.Repeat([]int32{-1}, max(1, len(tt.Vehicles)))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(departure(a), departure(b)) })
	for _, i := range order {
		s := &p.stops[i]
		leg := &tt.Legs[s.leg]
		s.leaves, p.leaving[leg.From] = int32(len(p.leaving[leg.From])), append(p.leaving[leg.From], i)
		if leg.Vehicle != 0 && !s.deadhead {
			if last := lastOn[leg.Vehicle]; last >= 0 {
				p.stops[last].nextOnItsVehicle = i
			}
			lastOn[leg.Vehicle] = i
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(arrival(a), arrival(b)) })
	for _, i := range order {
		to := tt.Legs[p.stops[i].leg].To
		p.stops[i].arrives, p.arriving[to] = int32(len(p.arriving[to])), append(p.arriving[to], i)
	}
}

// tariff returns the one under which a minute of lateness has a weight.
func (p *Plan) tariff(weight float64) tariff {
	rates := p.book.Rates
	least, _ := p.book.Grounds()
	t := tariff{wait: rates.Waiting(), late: weight}
	t.end = rates.Pairing + t.wait*float64(least.Briefing+least.Debriefing)
	return t
}

// newTour returns the tour of a column, which starts with a stop and goes some links.
func (p *Plan) newTour(c *network.Column, first int32, links []link) *tour {
	legs, plain := p.book.Timetable.Legs, p.tariff(0)
	t := &tour{Column: c, first: first, last: first, unseen: c.Cost - plain.end}
	for i := range links {
		t.last, t.late, t.unseen = links[i].to, t.late+links[i].late, t.unseen-plain.going(&links[i])
	}
	for _, s := range c.Steps {
		if t.unseen -= plain.wait * float64(legs[s.Leg].Duration()); !s.Deadhead {
			t.fleet = legs[s.Leg].Fleet
		}
	}
	if p.book.Rates.Credit {
		t.unseen -= c.Flying
	}
	t.unseen = max(0, t.unseen)
	return t
}

// install gives a tour its stops.
func (p *Plan) install(t *tour, links []link) {
	closing := p.link(t.last, t.first)
	p.tours[t.last], p.out[t.last], p.before[t.first] = t, closing, t.last
	for _, l := range links {
		p.tours[l.from], p.out[l.from], p.before[l.to] = t, l, l.from
	}
}

func (p *Plan) allTours() (tours []*tour) {
	for s, t := range p.tours {
		if t != nil && t.first == int32(s) {
			tours = append(tours, t)
		}
	}
	return tours
}

// Pairings returns those that are not locked.
func (p *Plan) Pairings() (pairings []pairing.Pairing) {
	for _, t := range p.allTours() {
		pairings = append(pairings, p.model.Pairing(t.Column))
	}
	return pairings
}
