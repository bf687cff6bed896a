package rulebook

import (
	"github.com/crewpair/crewpair/pairing"
	"github.com/crewpair/crewpair/timetable"
)

// A Forecast says how late crews are expected to be. solve.Forecast states what it must promise.
type Forecast interface {
	Late(from, to timetable.LegID, slack Minutes) float64
	Worst(from timetable.LegID, slack Minutes) float64
}

// risk prices the lateness that a forecast expects.
type risk struct {
	forecast Forecast
	weight   float64 // the cost of a minute of it
}

const itemRisk = "risk of delay"

// WithRisk returns the book in which each minute of expected lateness costs weight.
func (b *Book) WithRisk(f Forecast, weight float64) *Book {
	wary := *b
	wary.risk = risk{f, weight}
	return wary.compile()
}

// Slack returns the part of a link's gap that the crew does not need, and whether a delay can make
// the crew late at all: one that stays with its vehicle is never later than that.
func (b *Book) Slack(l *Link) (slack Minutes, exposed bool) {
	before, next := b.leg(l.From), b.leg(l.To)
	if l.Rest {
		return l.Gap - b.restGap(l.Travel+b.Ground(next.From, before.Fleet).Debriefing+b.Ground(next.From, next.Fleet).Briefing), true
	}
	return l.Gap - b.need(b.Ground(before.To, before.Fleet), l.Travel, l.Stays, before.To != next.From), !l.Stays
}

// Expects returns the lateness that a forecast expects of a link.
func (b *Book) Expects(f Forecast, l *Link) float64 {
	if slack, exposed := b.Slack(l); exposed {
		return f.Late(l.From, l.To, slack)
	}
	return 0
}

// Lateness returns the lateness that a forecast expects of a legal pairing, once round if it is a cycle.
func (b *Book) Lateness(f Forecast, p pairing.Pairing) (minutes float64) {
	var l Link
	for k, s := range p.Steps {
		if k > 0 || p.Cycle {
			b.Link(&l, p.Steps[(k+len(p.Steps)-1)%len(p.Steps)].Leg, s.Leg, s.Wait, nil)
			minutes += b.Expects(f, &l)
		}
	}
	return minutes
}

func riskRules(c *Crew) []rule {
	if !c.Wary() {
		return nil
	}
	r := rule{
		simple: true, vehicles: !c.legByLeg && len(c.Timetable.Vehicles) > 1, exactWaits: true, exactRests: true, lingers: c.lingersForSafety(),
		outline: func(o *Outline) { o.Step = 0 },
		connect: func(d *Duty, l *Link, log *Log) bool {
			c.charge(&d.Extra, log, itemRisk, c.risk.weight*c.Expects(c.risk.forecast, l))
			return true
		},
		work: func(t *Trip, rest Minutes, log *Log) bool {
			if t.Before == nil {
				return true
			}
			// Leg by leg, a rest is a connection.
			if from, to := t.Before.Last.Last, t.Last.First; !c.legByLeg || !c.sameVehicle(from, to) {
				c.charge(&t.Extra, log, itemRisk, c.Risk(from, to, rest-c.ShortestRest()))
			}
			return true
		},
		tripHandicap: func(p, q *Trip, restP, restQ Minutes) float64 {
			if p.Last.Last == q.Last.Last && restP >= restQ {
				return 0
			}
			return c.WorstRisk(p.Last.Last, max(0, restP-c.ShortestRest()))
		},
	}
	return []rule{r}
}

func (b *Book) sameVehicle(from, to timetable.LegID) bool {
	vehicle := b.leg(from).Vehicle
	return vehicle != 0 && vehicle == b.leg(to).Vehicle
}

// lingersForSafety reports whether a wait or a detour of a whole period can cost less than the risk that it avoids.
func (c *Crew) lingersForSafety() bool {
	period := c.Timetable.Period
	if period == 0 {
		return false
	}
	for leg := range timetable.LegID(len(c.Timetable.Legs)) {
		if c.WorstRisk(leg, 0) > c.Rates.Waiting()*float64(period) {
			return true
		}
	}
	return false
}

// Wary reports whether the crew's connections and rests have a price for their risk.
func (c *Crew) Wary() bool { return c.risk.weight > 0 && !c.free }

// Risk returns that price for a crew that has so much slack, and does not stay with its vehicle.
func (c *Crew) Risk(from, to timetable.LegID, slack Minutes) float64 {
	return c.risk.weight * c.risk.forecast.Late(from, to, slack)
}

// WorstRisk is the most that [Crew.Risk] is for any next leg.
func (c *Crew) WorstRisk(from timetable.LegID, slack Minutes) float64 {
	return c.risk.weight * c.risk.forecast.Worst(from, slack)
}
