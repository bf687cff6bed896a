package delay

import (
	"errors"
	"slices"
	"strings"

	"github.com/crewpair/crewpair/timetable"
)

// A Match says how much a history knows of a timetable's legs.
type Match struct {
	History Tally `json:"history"` // the rows that were used or could have been
	// Own counts the rows that are legs of the timetable itself, and Foreign those of other carriers.
	// Both are left out.
	Own     int `json:"own_legs_left_out"`
	Foreign int `json:"other_carriers_left_out"`

	// The legs, by the closest that the history has for each.
	ByFlight  int `json:"legs_by_flight"` // the route, with the number or the hour
	ByRoute   int `json:"legs_by_route"`
	ByStation int `json:"legs_by_station"`
	ByTime    int `json:"legs_by_time_of_day"`
}

// ErrNoHistory is returned by Learn for a history with nothing to learn from.
var ErrNoHistory = errors.New("no delay of arrival is left to learn from")

// Learn returns the forecast for a timetable's legs. It never uses the rows of the history that are
// those very legs, nor, if it has the timetable's carriers, those of others.
func Learn(tt *timetable.Timetable, history ...Record) (*Learned, Match, error) {
	var m Match
	var past []flown
	s, planned := sorter{}, journeys(tt)
	for record, r := range history {
		foreign := foreignFleets(r.Timetable, tt)
		for i, d := range r.Delays {
			switch l := &r.Legs[i]; {
			case foreign[l.Fleet]:
				m.Foreign++
			case planned[journeyOf(r.Timetable, l)]:
				m.Own++
			default:
				if m.History.add(d); d.HasArr {
					past = append(past, flown{d, l, s.groupsOf(r.Timetable, l, true), record})
				}
			}
		}
	}
	if len(past) == 0 {
		return nil, m, ErrNoHistory
	}
	legs := make([]groups, len(tt.Legs), len(tt.Legs)+len(past))
	for i := range legs {
		legs[i] = s.groupsOf(tt, &tt.Legs[i], false)
		m.count(&legs[i])
	}
	for i := range past {
		legs = append(legs, past[i].groups)
	}
	arrivals, departures := distributions(past, len(s), legs)
	n := len(tt.Legs)
	byOrigin, usual := sympathies(past, arrivals[n:], departures[n:])
	f := &Learned{tt, slices.Clone(arrivals[:n]), slices.Clone(departures[:n]), make([]departure, n)}
	for i, d := range f.departures {
		own, known := byOrigin[legs[i][origin]]
		if !known {
			own = usual
		}
		f.near[i] = d.tilted(own.step())
	}
	return f, m, nil
}

// distributions returns those of some legs' delays.
func distributions(past []flown, groupCount int, legs []groups) ([]arrival, []departure) {
	var arrived, left []sample
	for i := range past {
		h := &past[i]
		if arrived = append(arrived, sample{&h.groups, h.Arr}); h.HasDep {
			left = append(left, sample{&h.groups, h.Dep})
		}
	}
	leaving := make([]survival, len(legs)) // on time, if no departure is recorded
	if len(left) > 0 {
		leaving = fit(left, groupCount, legs)
	}
	arrivals, departures := make([]arrival, len(legs)), make([]departure, len(legs))
	for i, passes := range fit(arrived, groupCount, legs) {
		arrivals[i], departures[i] = newArrival(passes), newDeparture(leaving[i])
	}
	return arrivals, departures
}

func (m *Match) count(g *groups) {
	switch {
	case g[routeAndHour] != unknown || g[routeAndNumber] != unknown:
		m.ByFlight++
	case g[route] != unknown:
		m.ByRoute++
	case g[origin] != unknown || g[destination] != unknown:
		m.ByStation++
	default:
		m.ByTime++
	}
}

// A journey tells a leg from others, whichever file it is in.
type journey struct {
	from, to string
	dep      minutes
}

func journeyOf(tt *timetable.Timetable, l *timetable.Leg) journey {
	return journey{strings.ToUpper(tt.Stations[l.From].Code), strings.ToUpper(tt.Stations[l.To].Code), l.Dep}
}

func journeys(tt *timetable.Timetable) map[journey]bool {
	all := make(map[journey]bool, len(tt.Legs))
	for i := range tt.Legs {
		all[journeyOf(tt, &tt.Legs[i])] = true
	}
	return all
}

// foreignFleets marks the history's fleets whose carriers the timetable lacks, unless all are.
func foreignFleets(history, tt *timetable.Timetable) []bool {
	foreign := make([]bool, max(1, len(history.Fleets)))
	for i, f := range history.Fleets {
		foreign[i] = !slices.ContainsFunc(tt.Fleets, func(g timetable.Fleet) bool { return strings.EqualFold(f.Carrier, g.Carrier) })
	}
	if !slices.Contains(foreign, false) {
		clear(foreign)
	}
	return foreign
}
