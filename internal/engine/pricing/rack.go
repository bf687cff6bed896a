package pricing

import (
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/timetable"
)

// A rack holds a stock's runs from chunkSize legs that leave one after another. Every round reads all
// of it, so it is kept in the order of those legs, in one piece.
type rack struct {
	heads  [chunkSize]int32 // by first leg: 1 + its first run, or 0
	runs   []run
	hops   []hop
	forms  []form
	judged int32 // the runs that have their forms
}

// A run is the legs of a duty.
type run struct {
	key         uint64
	hops, forms span
	next        int32 // 1 + the next run from the same leg, or 0
	seen        int32 // the last round in which a pairing had it or a twin
}

// A hop is a leg of a run, so many periods after the first.
type hop struct {
	leg     int32
	periods int16
	rides   bool
}

// A form is a duty along a run, and the kinds of crew for which it is legal.
type form struct {
	terms
	kinds kindSet
}

type terms struct {
	pay, extra float64
	tail, gap  int32 // from the last arrival to the release, and to the next duty's first departure
	dest       timetable.StationID
	travelled  bool
}

// put adds a run from one of the rack's legs, and reports whether it had not been seen of late.
func (r *rack) put(m *network.Model, first int32, hops []hop, round int32) bool {
	const ofLate = 4
	key, last := uint64(0), &r.heads[first]
	for _, h := range hops {
		key = network.Mix(key + uint64(network.MakeStep(h.leg, h.rides)) + 1)
	}
	for ; *last != 0; last = &r.runs[*last-1].next {
		if known := &r.runs[*last-1]; known.key == key {
			if round-known.seen < ofLate {
				return false
			}
			known.seen = round
			return true
		}
	}
	*last = int32(len(r.runs)) + 1
	r.runs = append(r.runs, run{key: key, hops: span{int32(len(r.hops)), int32(len(r.hops) + len(hops))}, seen: round})
	for i, h := range hops {
		if h.periods = 0; i > 0 {
			before := r.hops[len(r.hops)-1]
			h.periods = before.periods
			for period := m.Timetable.Period; period > 0 && m.Departure(h.leg)+minutes(h.periods-before.periods)*period < m.Departure(before.leg)+m.Length(before.leg); {
				h.periods++
			}
		}
		r.hops = append(r.hops, h)
	}
	return true
}

// A clerk is one worker's space for tidying racks.
type clerk struct {
	tracer
	neat rack
	work int
}

// tidy puts a rack in order, without the runs that were last seen before a round, and with the forms of the new ones.
func (c *clerk) tidy(m *network.Model, kinds []*rulebook.Crew, r *rack, before int32) {
	n := &c.neat
	n.runs, n.hops, n.forms = n.runs[:0], n.hops[:0], n.forms[:0]
	n.runs = slices.Grow(n.runs, len(r.runs)) // last points into it
	for first, at := range r.heads {
		r.heads[first] = 0
		for last := &r.heads[first]; at != 0; at = r.runs[at-1].next {
			old := &r.runs[at-1]
			if old.seen < before {
				continue
			}
			kept := run{key: old.key, hops: span{from: int32(len(n.hops))}, forms: span{from: int32(len(n.forms))}, seen: old.seen}
			if n.hops = append(n.hops, r.hops[old.hops.from:old.hops.to]...); at <= r.judged {
				n.forms = append(n.forms, r.forms[old.forms.from:old.forms.to]...)
			} else {
				c.judge(m, kinds, n.hops[kept.hops.from:])
			}
			kept.hops.to, kept.forms.to = int32(len(n.hops)), int32(len(n.forms))
			*last = int32(len(n.runs)) + 1
			n.runs = append(n.runs, kept)
			last = &n.runs[len(n.runs)-1].next
		}
	}
	r.runs, r.hops, r.forms, r.judged = refilled(r.runs, n.runs), refilled(r.hops, n.hops), refilled(r.forms, n.forms), int32(len(n.runs))
}

// refilled returns a copy of from, in the memory of s unless that is far too large.
func refilled[T run | hop | form](s, from []T) []T {
	if cap(s) > 4*len(from) {
		s = nil
	}
	return append(s[:0], from...)
}

// judge adds the forms of a run.
func (c *clerk) judge(m *network.Model, kinds []*rulebook.Crew, hops []hop) {
	from, to, own := m.Timetable.Legs[hops[0].leg].From, m.Timetable.Legs[hops[len(hops)-1].leg].To, len(c.neat.forms)
	for kind, crew := range kinds {
		origins := []timetable.StationID{from}
		if m.Limits(crew.Base).Travelled[hops[0].leg] != nil {
			origins = append(origins, crew.Home)
		}
		for _, origin := range origins {
			if c.work += labelWork * len(hops); !c.follow(m, crew, origin, hops) {
				continue
			}
			release := func(travel rulebook.Travel) {
				if d := &c.released; c.release(crew, travel) {
					c.allow(own, terms{d.Pay, d.Extra, d.Q[rulebook.Tail], int32(min(gapAfter(crew, d), m.Horizon+1)), travel.To, origin != from}, 1<<kind)
				}
			}
			release(rulebook.Travel{To: to})
			for _, travel := range crew.Travels(to) {
				release(travel)
			}
		}
	}
}

// allow adds a kind to the form with some terms, among the forms from own on.
func (c *clerk) allow(own int, t terms, kind kindSet) {
	if k := slices.IndexFunc(c.neat.forms[own:], func(f form) bool { return f.terms == t }); k >= 0 {
		c.neat.forms[own+k].kinds |= kind
	} else {
		c.neat.forms = append(c.neat.forms, form{t, kind})
	}
}

// A tracer has the rules follow a run.
type tracer struct {
	link            rulebook.Link
	flown, released rulebook.Duty
}

// follow takes a crew from a report at origin to the run's last arrival, and reports whether it may.
func (t *tracer) follow(m *network.Model, crew *rulebook.Crew, origin timetable.StationID, hops []hop) bool {
	crew.Report(&t.flown, origin, timetable.LegID(hops[0].leg), nil)
	for i, h := range hops {
		if i > 0 {
			g := hops[i-1]
			wait := m.Departure(h.leg) + minutes(h.periods-g.periods)*m.Timetable.Period - m.Departure(g.leg) - m.Length(g.leg)
			if !crew.Link(&t.link, timetable.LegID(g.leg), timetable.LegID(h.leg), wait, nil) || t.link.Rest || !crew.Connect(&t.flown, &t.link, nil) {
				return false
			}
		}
		if !crew.Fly(&t.flown, timetable.LegID(h.leg), h.rides, nil) {
			return false
		}
	}
	return true
}

func (t *tracer) release(crew *rulebook.Crew, travel rulebook.Travel) bool {
	t.released = t.flown
	return crew.Release(&t.released, travel, nil)
}
