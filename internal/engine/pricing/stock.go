package pricing

import (
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/timetable"
)

// A stock holds the duties of recent pairings, and their twins on other days. Far fewer duties are
// ever good than are legal, and a duty that suits one base mostly suits the others, so joining these
// anew finds much of what a full search would, without a scout or a builder.
type stock struct {
	shelves []shelf // by first leg
	kinds   []*rulebook.Crew
	round   int32
	nodeOf  []int32 // by leg: its node in the first period, or −1
	moved   []hop
}

// A shelf holds the runs that start with one leg.
type shelf struct {
	runs   []run
	hops   []hop
	forms  [][]form // by kind of crew
	judged int      // the runs that have their forms
}

// A run is the legs of a duty.
type run struct {
	key          uint64
	offset, size int32 // in the shelf's hops
	seen         int32 // the last round in which a pairing had it or a twin
}

// A hop is a leg of a run, so many periods after the first.
type hop struct {
	leg     int32
	periods int16
	rides   bool
}

// A form is a legal duty along a run.
type form struct {
	pay, extra float64
	run        int32
	tail, gap  int32 // from the last arrival to the release, and to the next duty's first departure
	dest       timetable.StationID
	travelled  bool
}

// CanStock reports whether a model's pairings can be made of others' duties; see [Options.Stock].
func CanStock(m *network.Model) bool {
	return !m.ByLeg && m.Outline.MaxDuties > 1 && !m.MeetsAgain(0) && !canSweep(m)
}

// add takes in the duties of some pairings.
func (s *stock) add(m *network.Model, columns []*network.Column) {
	if s.shelves == nil {
		s.shelves, s.nodeOf = make([]shelf, len(m.Timetable.Legs)), make([]int32, len(m.Timetable.Legs))
		for _, crew := range m.Book.Crews() {
			if s.kind(crew) < 0 {
				s.kinds = append(s.kinds, crew)
			}
		}
	}
	var shifts []int32
	if m.Twins() != nil {
		shifts = m.Twins().Shifts()
	}
	var hops []hop
	for _, c := range columns {
		end := int32(len(c.Steps))
		for _, start := range slices.Backward(c.Starts) {
			hops = hops[:0]
			for _, step := range c.Steps[start:end] {
				hops = append(hops, hop{leg: int32(step.Leg), rides: step.Deadhead})
			}
			if end = start; s.put(m, hops) {
				for _, days := range shifts {
					s.putTwin(m, hops, days)
				}
			}
		}
	}
}

func (s *stock) kind(crew *rulebook.Crew) int {
	return slices.IndexFunc(s.kinds, func(c *rulebook.Crew) bool { return c.Kind == crew.Kind })
}

func (s *stock) putTwin(m *network.Model, hops []hop, days int32) {
	twins := m.Twins()
	s.moved = append(s.moved[:0], hops...)
	for i := range s.moved {
		if s.moved[i].leg = twins.Of(s.moved[i].leg, days); s.moved[i].leg < 0 {
			return
		}
	}
	s.put(m, s.moved)
}

// put shelves a run, and reports whether it had not been seen of late.
func (s *stock) put(m *network.Model, hops []hop) bool {
	const ofLate = 4
	key, sh := uint64(0), &s.shelves[hops[0].leg]
	for _, h := range hops {
		key = network.Mix(key + uint64(network.MakeStep(h.leg, h.rides)) + 1)
	}
	for i := range sh.runs {
		if r := &sh.runs[i]; r.key == key {
			if s.round-r.seen < ofLate {
				return false
			}
			r.seen = s.round
			return true
		}
	}
	sh.runs = append(sh.runs, run{key, int32(len(sh.hops)), int32(len(hops)), s.round})
	for i, h := range hops {
		if h.periods = 0; i > 0 {
			before := sh.hops[len(sh.hops)-1]
			h.periods = before.periods
			for period := m.Timetable.Period; period > 0 && m.Departure(h.leg)+minutes(h.periods-before.periods)*period < m.Departure(before.leg)+m.Length(before.leg); {
				h.periods++
			}
		}
		sh.hops = append(sh.hops, h)
	}
	return true
}

// shelfLife is the rounds for which a run is kept unused. A longer one costs more than it finds.
const shelfLife = 6

// refresh drops the runs that have long been idle, and judges the new ones. It returns the work done.
func (s *stock) refresh(m *network.Model, workers int) (work int) {
	s.round++
	works := make([]int, (len(s.shelves)+chunkSize-1)/chunkSize)
	each(workers, len(works), func(_, k int) {
		var t tracer
		for leg := k * chunkSize; leg < min((k+1)*chunkSize, len(s.shelves)); leg++ {
			sh := &s.shelves[leg]
			sh.drop(s.round - shelfLife)
			works[k] += s.judge(m, sh, &t)
		}
	})
	for _, w := range works {
		work += w
	}
	return work
}

// drop removes the runs that were last seen before a round.
func (sh *shelf) drop(before int32) {
	idle := func(r run) bool { return r.seen < before }
	if !slices.ContainsFunc(sh.runs, idle) {
		return
	}
	place, kept, hops, judged := make([]int32, len(sh.runs)), sh.runs[:0], sh.hops[:0], 0
	for i, r := range sh.runs {
		if place[i] = -1; idle(r) {
			continue
		}
		hops = append(hops, sh.hops[r.offset:r.offset+r.size]...)
		r.offset = int32(len(hops)) - r.size
		if place[i], kept = int32(len(kept)), append(kept, r); i < sh.judged {
			judged++
		}
	}
	for kind, forms := range sh.forms {
		for i := range forms {
			forms[i].run = place[forms[i].run]
		}
		sh.forms[kind] = slices.DeleteFunc(forms, func(f form) bool { return f.run < 0 })
	}
	sh.runs, sh.hops, sh.judged = kept, hops, judged
}

// judge finds the forms of a shelf's new runs, and returns the work done.
func (s *stock) judge(m *network.Model, sh *shelf, t *tracer) (work int) {
	for ; sh.judged < len(sh.runs); sh.judged++ {
		if sh.forms == nil {
			sh.forms = make([][]form, len(s.kinds))
		}
		r := sh.runs[sh.judged]
		hops := sh.hops[r.offset : r.offset+r.size]
		from, to := m.Timetable.Legs[hops[0].leg].From, m.Timetable.Legs[hops[r.size-1].leg].To
		for kind, crew := range s.kinds {
			origins := []timetable.StationID{from}
			if m.Limits(crew.Base).Travelled[hops[0].leg] != nil {
				origins = append(origins, crew.Home)
			}
			for _, origin := range origins {
				if work += labelWork * len(hops); !t.follow(m, crew, origin, hops) {
					continue
				}
				release := func(travel rulebook.Travel) {
					if d := &t.released; t.release(crew, travel) {
						sh.forms[kind] = append(sh.forms[kind], form{
							d.Pay, d.Extra, int32(sh.judged), d.Q[rulebook.Tail],
							int32(min(gapAfter(crew, d), m.Horizon+1)), travel.To, origin != from,
						})
					}
				}
				release(rulebook.Travel{To: to})
				for _, travel := range crew.Travels(to) {
					release(travel)
				}
			}
		}
	}
	return work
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
