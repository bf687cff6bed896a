package pricing

import (
	"context"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/timetable"
)

// What it takes to build a duty and to keep a label, in steps of the enumeration.
const stepsPerDuty, stepsPerLabel = 10, 10

// mostDuties bounds the memory of an enumeration.
const mostDuties = 1_000_000

// Enumerate lists, for each base and each set of legs, the cheapest legal pairing that operates just
// those, if its reduced cost is below a threshold. It looks no further than the horizon. It gives up,
// and reports false, past about budget steps or most pairings.
func (p *Pricer) Enumerate(ctx context.Context, prices Prices, below float64, most, budget int) ([]*network.Column, bool) {
	e := enumeration{most: most, budget: min(budget, 30*stepsPerLabel*mostDuties)}
	for _, fleet := range p.fleets {
		p.layOut(fleet)
		job := dutyJob{
			Options: Options{Elementary: true}, ctx: ctx, levels: p.levels(true), below: below,
			every: min(budget/stepsPerDuty, mostDuties)/max(1, int(p.net.First)) + 1,
		}
		if !p.eachCrew(prices, job, false, func(s *search) bool { return e.list(ctx, s) }) {
			return nil, false
		}
	}
	return e.columns, true
}

// A setAt is a set of operated legs, as the sum of their hashes, and the station where it ends.
type setAt struct {
	legs uint64
	at   timetable.StationID
}

func legHash(leg int32) uint64 { return network.Mix(uint64(leg) + 1) }

// A visit is a label that could leave from a node on.
type visit struct {
	label
	after int32
}

// An enumeration is a depth-first search in which a label gives way only to one that operates the
// same legs.
type enumeration struct {
	*search
	columns      []*network.Column
	index        map[uint64]int // into columns, by set of legs
	alike        map[setAt][]visit
	route        route
	most, budget int
}

// list adds the pairings of one crew, and reports whether it got them all.
func (e *enumeration) list(ctx context.Context, s *search) bool {
	e.search, e.index, e.alike = s, map[uint64]int{}, map[setAt][]visit{}
	for f := range s.net.First {
		if s.open(f) && !e.from(&s.opener, -1, 0, f) || ctx.Err() != nil {
			return false
		}
	}
	return true
}

// from lists the pairings that go on from l, which is at id in the trail, with a duty from node f. It
// reports whether it got them all.
func (e *enumeration) from(l *label, id int32, legs uint64, f int32) bool {
	origin, _, _ := e.net.Unshift(f)
	duties, travels, next := e.set.from(origin), e.travels(l, f), &e.next
	if e.budget -= len(duties) + 1; e.budget < 0 || len(e.columns) > e.most || e.trail.size > mostDuties {
		return false
	}
	for i := range duties {
		if duties[i].travelled != travels || !e.take(next, l, id, f, i) {
			continue
		}
		reduced, cost := e.comeHome(next)
		after, goesOn := e.goesOn(next)
		if reduced >= e.below && !goesOn || e.repeats(next) {
			continue
		}
		e.budget -= stepsPerLabel
		nextLegs := e.with(legs, next)
		if reduced < e.below {
			e.keep(next, nextLegs, cost)
		}
		if !goesOn || e.beaten(next, nextLegs, after) {
			continue
		}
		nextID := e.trail.add(next)
		for kept := e.trail.at(nextID); e.hopeful(kept, after); after = e.net.Nodes[after].Next {
			if !e.from(kept, nextID, nextLegs, after) {
				return false
			}
		}
	}
	return true
}

// with adds to a hash the legs that the last duty of l operates, and the day on which it counts.
func (e *enumeration) with(sum uint64, l *label) uint64 {
	for _, s := range e.steps(l) {
		if !s.Rides() {
			sum += legHash(e.net.Nodes[s.Node()].Leg)
		}
	}
	if caps := e.crew.Caps; caps != nil {
		sum += legHash(int32(-2 - caps.Day(e.crew.Base, l.Last.First)))
	}
	return sum
}

// beaten reports whether a label with the same legs has been at the same station as soon, and is as
// good. If not, it remembers this one.
func (e *enumeration) beaten(l *label, legs uint64, after int32) bool {
	key, now := setAt{legs, l.duty.dest}, e.net.Nodes[after].Dep
	for i := range e.alike[key] {
		if v := &e.alike[key][i]; v.after <= after && e.beats(&v.label, l, now, &blur{}) {
			return true
		}
	}
	e.alike[key] = append(e.alike[key], visit{*l, after})
	return false
}

func (e *enumeration) keep(l *label, legs uint64, cost float64) {
	k, known := e.index[legs]
	if known && cost >= e.columns[k].Cost {
		return
	}
	e.route = route{e.route.steps[:0], e.route.starts[:0]}
	e.trace(&e.route, l, 0)
	if !slices.ContainsFunc(e.route.steps, func(s network.Step) bool { return !s.Rides() }) {
		return
	}
	switch c := e.net.Column(e.crew.Base, cost, e.route.steps, e.route.starts); {
	case c.Repeats:
	case known:
		e.columns[k] = c
	default:
		e.index[legs], e.columns = len(e.columns), append(e.columns, c)
	}
}
