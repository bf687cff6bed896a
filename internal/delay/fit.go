package delay

import (
	"slices"
	"strings"

	"github.com/crewpair/crewpair/timetable"
)

// A trait is something that legs can have in common.
type trait int

// The traits, from the widest.
const (
	anyLeg trait = iota
	hourOfDay
	origin
	destination
	route
	routeAndHour
	routeAndNumber
	traits
)

// doubt returns how many legs of a group it takes to move its odds about halfway from those that the
// wider traits give to its own. That is many, since one storm delays all its legs at once. Half or
// twice as many forecast a month of US flights about as well.
func (t trait) doubt() float64 {
	if t == anyLeg {
		return 2
	}
	return 60
}

// firstGuess is the chance that a delay which has reached one knot reaches the next, before any history.
const firstGuess = 0.7

// groups are those of one leg, by trait. unknown stands for one that the history lacks.
type groups [traits]int32

const unknown = -1

type groupKey struct {
	trait            trait
	from, to, number string
	hour             int
}

// A sorter numbers the groups of a history.
type sorter map[groupKey]int32

func (s sorter) groupsOf(tt *timetable.Timetable, l *timetable.Leg, add bool) (g groups) {
	from, to := strings.ToUpper(tt.Stations[l.From].Code), strings.ToUpper(tt.Stations[l.To].Code)
	hour, number := tt.Local(l.From, l.Dep).Hour(), tt.Flight(l)
	for t, key := range [traits]groupKey{
		hourOfDay: {hour: hour}, origin: {from: from}, destination: {to: to}, route: {from: from, to: to},
		routeAndHour: {from: from, to: to, hour: hour}, routeAndNumber: {from: from, to: to, number: number},
	} {
		key.trait = trait(t)
		id, known := s[key]
		switch {
		case known:
		case add && (key.trait != routeAndNumber || number != ""):
			id = int32(len(s))
			s[key] = id
		default:
			id = unknown
		}
		g[t] = id
	}
	return g
}

// A sample is one recorded delay.
type sample struct {
	groups *groups
	delay  minutes
}

// fit returns each leg's distribution of delay. For each band it estimates the odds that a delay
// which has reached its start also reaches its end. Each trait in turn multiplies those odds by what
// its group has shown beyond what the traits before expect. Few delays reach the far bands, so a
// leg keeps the long tail of its route and stations although it has none of its own.
func fit(samples []sample, groupCount int, legs []groups) []survival {
	fitted := make([]survival, len(legs))
	odds, factors := make([]float64, len(samples)), make([]float64, groupCount)
	tallies := make([]struct{ trials, observed, expected float64 }, groupCount)
	samples = slices.Clone(samples)
	for band := range bands {
		samples = slices.DeleteFunc(samples, func(s sample) bool { return filled(s.delay, band-1) == 0 })
		clear(tallies)
		for i := range samples {
			odds[i] = firstGuess / (1 - firstGuess)
		}
		for g := range factors {
			factors[g] = 1
		}
		for t := range traits {
			for i, s := range samples {
				if g := s.groups[t]; g != unknown {
					tally, trials := &tallies[g], filled(s.delay, band-1)
					tally.trials += trials
					tally.observed += filled(s.delay, band)
					tally.expected += trials * odds[i] / (1 + odds[i])
				}
			}
			for i, s := range samples {
				if g := s.groups[t]; g != unknown {
					tally := tallies[g]
					prior := tally.expected / tally.trials
					chance := (tally.observed + t.doubt()*prior) / (tally.trials + t.doubt())
					factors[g] = chance / (1 - chance) / (prior / (1 - prior))
					odds[i] *= factors[g]
				}
			}
		}
		for i := range legs {
			own := firstGuess / (1 - firstGuess)
			for _, g := range legs[i] {
				if g != unknown {
					own *= factors[g]
				}
			}
			if fitted[i][band] = float32(own / (1 + own)); band > 0 {
				fitted[i][band] *= fitted[i][band-1]
			}
		}
	}
	return fitted
}

// filled returns the part of a band that a delay fills. Every delay fills the one before the first.
func filled(delay minutes, band int) float64 {
	if band < 0 {
		return 1
	}
	return min(max(float64(delay-knots[band])/float64(knots[band+1]-knots[band]), 0), 1)
}
