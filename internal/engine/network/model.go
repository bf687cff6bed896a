// Package network lays a timetable out for the search: a timeline of departures for each station, so
// that a hub does not cost an arc per connection. It also defines columns, the pairings as the
// relaxation sees them.
package network

import (
	"math"
	"slices"
	"sync"

	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/timetable"
)

type minutes = timetable.Minutes

// A Model is a timetable and its rules in the form that the search needs. It is read-only.
type Model struct {
	// Book is what the search follows. If ByLeg is set it is restated leg by leg; Stated never is.
	Book, Stated *rulebook.Book
	Timetable    *timetable.Timetable
	ByLeg        bool
	// Outline holds for the crews of every base.
	Outline rulebook.Outline

	// Horizon is how long a pairing is followed, from its first departure to its last arrival.
	Horizon minutes

	*layout
	maxSpan     minutes // the longest that an optimal plan can need
	longestDuty minutes // at least as long as any, if there are links by vehicle
	wraps       bool    // any duty and the gap after it fit within the horizon
	limits      []*Limits
	judges      sync.Pool
}

// layout is what does not depend on limits or costs.
type layout struct {
	deps    []minutes // by leg: from the first departure, and within the first period
	order   []int32   // legs by departure; see orderLegs for the ones that come twice
	ranks   []int32   // by leg: its place in that order, with each counted once
	doubled bool      // order has some instant legs more than once
	tangled bool      // some connections between instant legs are left out
	twins   func() *Twins
}

// NewModel compiles a book that suits its timetable and has at least one base.
func NewModel(book *rulebook.Book) *Model {
	tt := book.Timetable
	l, origin := &layout{deps: make([]minutes, len(tt.Legs))}, minutes(math.MaxInt64)
	for i := range tt.Legs {
		origin = min(origin, tt.Legs[i].Dep)
	}
	for i := range tt.Legs {
		if l.deps[i] = tt.Legs[i].Dep - origin; tt.Period > 0 {
			l.deps[i] %= tt.Period
		}
	}
	l.orderLegs(book)
	l.twins = sync.OnceValue(func() *Twins { return l.findTwins(tt) })
	return newModel(book, l)
}

// With returns the model of another book on the same timetable, with the same connections.
func (m *Model) With(book *rulebook.Book) *Model { return newModel(book, m.layout) }

func newModel(book *rulebook.Book, l *layout) *Model {
	m := &Model{Book: book, Stated: book, Timetable: book.Timetable, ByLeg: book.Simple(), layout: l}
	if m.ByLeg {
		m.Book = book.LegByLeg()
	}
	m.judges.New = func() any { return m.Book.Judge() }
	crews := m.Book.Crews()
	m.Outline = crews[0].Outline
	for i, c := range crews {
		m.Outline.Widen(&c.Outline)
		if twin := slices.IndexFunc(crews[:i], func(d *rulebook.Crew) bool { return d.Kind == c.Kind }); twin >= 0 {
			m.limits = append(m.limits, m.limits[twin])
		} else {
			m.limits = append(m.limits, &Limits{crew: c})
		}
	}
	m.setHorizon()
	if m.Outline.Vehicles {
		m.longestDuty = min(m.Horizon, minutes(m.widest().Span[1]))
	}
	return m
}

// MeetsAgain reports whether a path that has lasted so long may have met a leg twice.
func (m *Model) MeetsAgain(elapsed minutes) bool {
	return m.doubled || m.Timetable.Period > 0 && elapsed >= m.Timetable.Period
}

// Complete reports whether an exact search sees every pairing that an optimal plan can need.
func (m *Model) Complete() bool { return m.Horizon == m.maxSpan && !m.tangled }

// Tangled reports whether some connections between legs of no duration are left out.
func (m *Model) Tangled() bool { return m.tangled }

// Wraps reports whether the network holds every duty that can matter, with the gap after it.
func (m *Model) Wraps() bool { return m.wraps && !m.tangled }

// Departure returns when a leg leaves, counted from the first departure and within the first period.
func (m *Model) Departure(leg int32) timetable.Minutes { return m.deps[leg] }

// Rank returns a leg's place among all legs by [Model.Departure].
func (m *Model) Rank(leg int32) int32 { return m.ranks[leg] }

// Length returns the duration of a leg.
func (m *Model) Length(leg int32) timetable.Minutes { return m.Timetable.Legs[leg].Duration() }
