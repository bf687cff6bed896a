package recouple

import (
	"math"

	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/timetable"
)

// A link leads from one stop of a ring to the next. The crew goes it, or its pairing ends there.
type link struct {
	from, to int32 // stops
	station  timetable.StationID
	base     int32             // whose pairings can end and start here, or noBase
	wait     timetable.Minutes // endless if no crew can go the link
	late     float64           // that a crew who goes it can expect
	final    bool              // the crews of that base cannot go it
}

const (
	noBase  = -1
	endless = math.MaxInt64
)

// link returns the shortest link between two stops.
func (p *Plan) link(from, to int32) link {
	tt := p.book.Timetable
	before, next := &tt.Legs[p.stops[from].leg], &tt.Legs[p.stops[to].leg]
	wait := next.Dep - before.Arr
	if tt.Period == 0 {
		return p.linkAfter(from, to, wait)
	}
	l := p.linkAfter(from, to, wait.Mod(tt.Period))
	if l.wait == endless && tt.Period < p.model.Horizon {
		return p.linkAfter(from, to, wait.Mod(tt.Period)+tt.Period)
	}
	return l
}

func (p *Plan) linkAfter(from, to int32, wait timetable.Minutes) link {
	a, b := p.stops[from].leg, p.stops[to].leg
	arrives, leaves := p.book.Timetable.Legs[a].To, p.book.Timetable.Legs[b].From
	l := link{from: from, to: to, station: arrives, base: noBase, wait: endless, final: true}
	if p.baseNear[arrives] == p.baseNear[leaves] {
		l.base = p.baseNear[arrives]
	}
	var way rulebook.Link
	if wait >= 0 && wait <= p.model.Horizon && p.book.Link(&way, a, b, wait, nil) {
		l.wait, l.late = wait, p.book.Expects(p.forecast, &way)
		l.final = way.Rest && l.base != noBase && !p.book.Crews()[l.base].MayRest(leaves)
	}
	return l
}

// A ring is a closed chain of links. It stands for pairings of one base: those between the links at
// which they end. That base is the one with the ring's longest link.
type ring []link

// A tariff estimates the price of rings from their links alone.
type tariff struct {
	wait, late float64 // for a minute
	end        float64 // for a pairing
	sparing    bool    // pairings end only where they must, and not wherever that seems cheaper
}

func (t *tariff) going(l *link) float64 { return t.wait*float64(l.wait) + t.late*l.late }

// ends reports whether a pairing of a base ends at a link.
func (t *tariff) ends(l *link, base int32) bool {
	return l.base == base && (l.final || !t.sparing && t.going(l) > t.end)
}

// longest returns the link that decides the ring's base, or −1 if it comes to none.
func (r ring) longest() int {
	k := -1
	for i := range r {
		if r[i].base != noBase && (k < 0 || r[i].wait > r[k].wait) {
			k = i
		}
	}
	return k
}

// estimate returns the price of a ring's links, which is infinite if no crews can go them.
func (t *tariff) estimate(r ring) (price float64) {
	last := r.longest()
	if last < 0 {
		return math.Inf(1)
	}
	for i := range r {
		switch l := &r[i]; {
		case i == last || t.ends(l, r[last].base):
			price += t.end
		case l.wait == endless:
			return math.Inf(1)
		default:
			price += t.going(l)
		}
	}
	return price
}
