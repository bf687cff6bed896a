package rulebook

import (
	"slices"

	"github.com/crewpair/crewpair/timetable"
)

// A Book is settings applied to a timetable. It is read-only, and making one takes at most a few looks at each leg.
type Book struct {
	Settings
	Timetable *timetable.Timetable
	Rates     Rates

	// Caps limits the duties that a base's crews start on a day. It is nil if there is no such limit.
	Caps *Caps

	places
	terms
	shiftPlaces
	statute *statute // nil without a law
	clocks  []clock  // by station
	needs   []func(*timetable.Leg) Need
	crews   []*Crew
	risk    risk
	err     error

	lifted      string  // the key of the rule that is left out
	free        bool    // nothing costs anything
	freeAway    float64 // what a minute away costs all the same
	legByLeg    bool
	restsAtBase bool
	leadIn      Minutes // time away that lies in no duty
}

// Rates are the parts of a pairing's cost that the search follows. That cost is
//
//	max(the duties' Pay, Away × time away) + Always × time away + Pairing + all Extra
//
// in minutes, or in the money that a minute is paid.
type Rates struct {
	Credit       bool // whether duties have Pay
	Away, Always float64
	Pairing      float64
}

// Waiting returns what one more minute away costs for certain. Under a credit, pay may hide the rate of Away.
func (r Rates) Waiting() float64 {
	if r.Credit {
		return r.Always
	}
	return r.Always + r.Away
}

// Caps are the most duties that may start on each day, by base.
type Caps struct {
	Most [][]int // by base and day; negative for no limit
	// Day returns the day on which a base's duty that starts with a leg counts, or −1.
	Day func(base int, first timetable.LegID) int
	// Name says which day that is.
	Name func(day int) string
}

// A Need says whether a plan is to operate a leg.
type Need uint8

// The needs, from the strongest.
const (
	Must     Need = iota // or else the leg is uncovered
	May                  // at most once, if that serves the plan
	RideOnly             // it is someone else's to operate
)

// Need returns the weakest need that a setting gives a leg.
func (b *Book) Need(id timetable.LegID) (need Need) {
	for _, of := range b.needs {
		need = max(need, of(b.leg(id)))
	}
	return need
}

// A family is a group of settings. setUp prepares the book for them, and says why they do not suit
// the timetable. rules gives their hooks for one base's crews.
type family struct {
	setUp func(*Book) error
	rules func(*Crew) []rule
}

func families() []family {
	return []family{
		{nil, vehicleRules}, {nil, pairingRules}, {nil, dutyRules}, {nil, restRules},
		{setUpCover, func(*Crew) []rule { return nil }}, {setUpLaw, lawRules}, {setUpContract, contractRules}, {setUpShifts, shiftRules},
		{nil, riskRules},
	}
}

// New applies settings to a timetable.
func New(tt *timetable.Timetable, s Sealed) *Book {
	return (&Book{Settings: *s.settings, Timetable: tt}).compile()
}

func (b *Book) compile() *Book {
	b.Rates = Rates{Away: 1, Pairing: float64(b.PerPairing)}
	if b.Cost.Credit {
		b.Rates.Credit, b.Rates.Away = true, b.Cost.AwayRatio
	}
	b.addRemoteBases()
	b.places, b.clocks, b.needs = newPlaces(&b.Settings), newClocks(b.Timetable), nil
	for _, f := range families() {
		if f.setUp == nil {
			continue
		}
		if err := f.setUp(b); b.err == nil {
			b.err = err
		}
	}
	if b.free {
		b.Rates = Rates{Away: b.freeAway}
	}
	b.measurePlaces()
	b.crews = nil
	for i, code := range b.Bases {
		home, known := b.Timetable.Station(code)
		if !known {
			home = nowhere
		}
		b.crews = append(b.crews, newCrew(b, i, home, code == Anywhere))
	}
	return b
}

// Err says why the settings do not suit the timetable, or is nil.
func (b *Book) Err() error { return b.err }

// Crews returns the rules as they apply to each base, in the order of Bases.
func (b *Book) Crews() []*Crew { return b.crews }

// Without returns the book with one of its [Book.Limits] lifted.
func (b *Book) Without(key string) *Book {
	eased := *b
	eased.lifted = key
	return eased.compile()
}

// WithoutCost returns the book in which every pairing is free, for questions about coverage alone.
func (b *Book) WithoutCost() *Book {
	free := *b
	free.free, free.freeAway = true, 0
	return free.compile()
}

// WithTimeAlone returns the book in which a pairing costs its time away and nothing else.
func (b *Book) WithTimeAlone() *Book {
	timed := *b
	timed.free, timed.freeAway = true, 1
	return timed.compile()
}

// Free reports whether the book is one [Book.WithoutCost] or [Book.WithTimeAlone].
func (b *Book) Free() bool { return b.free }

// A Limit is a rule that can forbid a pairing.
type Limit struct {
	Key  string // in the rules file
	Name string // the key, with its figure if it has one
}

// Limits lists the rules that can forbid a pairing.
func (b *Book) Limits() (limits []Limit) {
	for _, c := range b.crews {
		for _, r := range c.rules {
			limit := Limit{r.key, r.key}
			if r.figure != "" {
				limit.Name += " (" + r.figure + ")"
			}
			if r.key != "" && !slices.ContainsFunc(limits, func(l Limit) bool { return l.Key == r.key }) {
				limits = append(limits, limit)
			}
		}
	}
	return limits
}

// Simple reports whether a pairing costs its time away and its deadheads, and only its legs and
// that time are limited. This is the paper's problem with bases.
func (b *Book) Simple() bool {
	complicates := func(r rule) bool { return !r.simple }
	return b.Duty.MinRest == 0 && !b.Cost.Credit && b.Rates.Always == 0 && b.Caps == nil && b.Uniform() &&
		!slices.Contains(b.Bases, Anywhere) && !slices.ContainsFunc(b.crews, func(c *Crew) bool { return slices.ContainsFunc(c.rules, complicates) })
}

// LegByLeg restates a [Book.Simple] book so that each leg is a duty and each connection a rest,
// which is far quicker to search. It keeps the cost of every pairing. It drops only pairings that
// go on from their base where two would cost no more.
func (b *Book) LegByLeg() *Book {
	same := *b
	same.legByLeg, same.leadIn = true, b.Duty.Briefing+b.Duty.Debriefing
	same.restsAtBase = same.leadIn+b.PerPairing > b.MinConnection
	same.Duty = DutyLimits{MaxLegs: 1}
	same.Pairing.MaxDuties, same.Pairing.MaxLegs = b.Pairing.MaxLegs, 0
	if b.lifted == keyPairingLegs {
		same.lifted = keyPairingDuties
	}
	return same.compile()
}

// RestsAtBase reports whether a pairing may go on from its base after a duty.
func (b *Book) RestsAtBase() bool { return b.restsAtBase }

// LeadIn is the time away that lies before the first duty's report.
func (b *Book) LeadIn() Minutes { return b.leadIn }

func (b *Book) leg(id timetable.LegID) *timetable.Leg { return &b.Timetable.Legs[id] }

func (b *Book) code(s timetable.StationID) string { return b.Timetable.Stations[s].Code }
