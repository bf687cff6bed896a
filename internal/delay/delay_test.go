package delay_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/crewpair/crewpair/input"
	"github.com/crewpair/crewpair/internal/delay"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/internal/testkit/brute"
	"github.com/crewpair/crewpair/internal/testkit/sharedtest"
	"github.com/crewpair/crewpair/timetable"
)

const a, b, c, d timetable.StationID = 0, 1, 2, 3

func newTimetable(legs ...timetable.Leg) *timetable.Timetable {
	tt := &timetable.Timetable{Legs: legs, Fleets: []timetable.Fleet{{}}}
	for _, code := range []string{"A", "B", "C", "D", "E", "F"} {
		tt.Stations = append(tt.Stations, timetable.Station{Code: code})
	}
	return tt
}

func leg(from, to timetable.StationID, day, hour int) timetable.Leg {
	dep := timetable.Minutes(day)*timetable.Day + timetable.Minutes(hour)*timetable.Hour
	return timetable.Leg{From: from, To: to, Dep: dep, Arr: dep + timetable.Hour}
}

// pastDays has three legs a day. A-B arrives late by 60 minutes on average in the evening and by 6 in
// the morning, and so does C-D in the morning.
func pastDays(days int) delay.Record {
	r, random := delay.Record{Timetable: newTimetable()}, rand.New(rand.NewPCG(1, 2))
	for day := range days {
		r.Legs = append(r.Legs, leg(a, b, day, 18), leg(a, b, day, 7), leg(c, d, day, 7))
		for _, mean := range []float64{60, 6, 6} {
			r.Delays = append(r.Delays, timetable.Delay{Arr: timetable.Minutes(math.Round(mean * random.ExpFloat64())), HasArr: true, HasDep: true})
		}
	}
	return r
}

func TestLearnFindsEachFlightAndFallsBack(t *testing.T) {
	const day = 5000
	tt := newTimetable(leg(a, b, day, 18), leg(a, b, day, 7), leg(a, b, day, 12), leg(a, 4, day, 12), leg(4, 5, day, 18), leg(4, 5, day, 7))
	f, m, err := delay.Learn(tt, pastDays(3000))
	if want := (delay.Match{History: delay.Tally{Recorded: 9000}, ByFlight: 2, ByRoute: 1, ByStation: 1, ByTime: 2}); err != nil || m != want {
		t.Fatalf("got %+v, %v; want %+v", m, err, want)
	}
	for _, slack := range []timetable.Minutes{0, 20, 60} {
		if got, want := f.Late(0, 1, slack), 60*math.Exp(-float64(slack)/60); math.Abs(got-want) > want/10 {
			t.Errorf("with %v of slack the evening leg makes a crew %.1f minutes late, want %.1f", slack, got, want)
		}
	}
	if got := f.Worst(1, 0); math.Abs(got-6) > 1 {
		t.Errorf("the morning leg is %.1f minutes late, want 6", got)
	}
	if noon, evening, morning := f.Worst(2, 0), f.Worst(4, 0), f.Worst(5, 0); noon < 6 || noon > 60 || evening < 4*morning {
		t.Errorf("the route at noon has %.1f, and an unknown one %.1f in the evening and %.1f in the morning", noon, evening, morning)
	}
}

func TestLearnLeavesOutTheTimetableItself(t *testing.T) {
	history := pastDays(10)
	tt := newTimetable(history.Legs[:3]...)
	history.Delays[3], history.Delays[4] = timetable.Delay{Cancelled: true}, timetable.Delay{Diverted: true, HasDep: true}
	before, m, err := delay.Learn(tt, history)
	if want := (delay.Tally{Recorded: 25, Cancelled: 1, Diverted: 1}); err != nil || m.History != want || m.Own != 3 {
		t.Fatalf("got %+v, %v", m, err)
	}
	history.Delays[0].Arr = 500
	if after, _, _ := delay.Learn(tt, history); after.Worst(0, 0) != before.Worst(0, 0) {
		t.Error("a leg's own delay has changed its forecast")
	}
	if _, _, err := delay.Learn(history.Timetable, history); !errors.Is(err, delay.ErrNoHistory) {
		t.Errorf("with nothing but the timetable itself the error is %v", err)
	}
}

func randomDelays(legs int, random *rand.Rand) (delays []timetable.Delay) {
	for range legs {
		dep := timetable.Minutes(200*random.ExpFloat64()) - 30
		delays = append(delays, timetable.Delay{Dep: dep, Arr: dep + timetable.Minutes(random.IntN(60)-10), HasDep: random.IntN(9) > 0, HasArr: random.IntN(9) > 0})
	}
	return delays
}

// The search relies on what solve.Forecast promises.
func TestForecastsKeepTheirPromises(t *testing.T) {
	tt := newTimetable(leg(a, b, 99, 18), leg(b, a, 99, 20))
	forecasts := []rulebook.Forecast{delay.Simple{Mean: 15}, delay.Simple{}}
	for seed := range uint64(50) {
		history := pastDays(1 + int(seed))
		for i := range history.Legs {
			if history.Legs[i].Vehicle = timetable.VehicleID(i % 5); i%3 == 2 {
				history.Legs[i] = leg(b, a, i/3, 20)
				history.Legs[i].Vehicle = 9
			}
		}
		history.Delays = randomDelays(len(history.Legs), rand.New(rand.NewPCG(seed, 0)))
		if f, _, err := delay.Learn(tt, history); err == nil {
			forecasts = append(forecasts, f)
		}
	}
	const rounding = 1e-4
	for i, f := range forecasts {
		for slack := range timetable.Minutes(700) {
			late := f.Late(0, 1, slack)
			if !(late >= 0 && late <= f.Worst(0, slack) && f.Late(0, 1, slack+1) <= late+rounding && f.Worst(0, slack+1) <= f.Worst(0, slack)+rounding) {
				t.Fatalf("forecast %d at %v: %g, at worst %g, and then %g", i, slack, late, f.Worst(0, slack), f.Late(0, 1, slack+1))
			}
		}
	}
}

func TestReplayFollowsItsDefinition(t *testing.T) {
	total := timetable.Minutes(0)
	for seed := range uint64(300) {
		in := brute.Generate(seed, brute.Airline)
		plan, book := in.Optimum(t).Pairings, rulebook.New(in.Timetable, in.Rules.Sealed())
		delays, duty := randomDelays(len(in.Timetable.Legs), rand.New(rand.NewPCG(seed, 0))), in.Rules.Duty
		var want timetable.Minutes
		for _, p := range plan {
			for k, s := range p.Steps[1:] {
				need, first, second := in.Rules.MinConnection, delays[p.Steps[k].Leg], delays[s.Leg]
				if rest := duty.Debriefing + duty.MinRest + duty.Briefing; duty.MinRest > 0 && s.Wait >= rest {
					need = rest
				}
				if first.HasArr && second.HasDep {
					want += max(0, first.Arr+need-s.Wait-max(second.Dep, 0))
				}
			}
		}
		got := delay.Run(book, plan, delays)
		if total += want; got.Recorded.Late != want || got.Propagated.Late < want {
			t.Fatalf("seed %d: %v as recorded and %v passed on, want %v\n%v", seed, got.Recorded.Late, got.Propagated.Late, want, in)
		}
		punctual := delay.Run(book, plan, slices.Repeat([]timetable.Delay{{HasDep: true, HasArr: true}}, len(delays)))
		if punctual.Propagated.Late != 0 || punctual.Held != 0 || punctual.Recorded.OverDuties+punctual.Propagated.OverDuties != 0 {
			t.Fatalf("seed %d: without delays, %+v\n%v", seed, punctual, in)
		}
	}
	if total == 0 {
		t.Error("no crew was ever late")
	}
}

// What March teaches must forecast April better than one distribution for all legs does.
func TestMarchForecastsApril(t *testing.T) {
	read := func(name string, opts input.Options) delay.Record {
		opts.Carriers, opts.Delays = []string{"B6"}, true
		r, err := input.ReadFile(sharedtest.Path(t, "data/bts/"+name), opts)
		if err != nil {
			t.Fatal(err)
		}
		return delay.Record{Timetable: r.Timetable, Delays: r.Delays}
	}
	april := read("flown-2008-04.csv.gz", input.Options{Start: time.Date(2008, 4, 1, 0, 0, 0, 0, time.UTC)})
	f, _, err := delay.Learn(april.Timetable, read("flown-2008-03.csv.gz", input.Options{}))
	if err != nil {
		t.Fatal(err)
	}
	var mean, learned, flat float64
	for i := range april.Legs {
		mean += f.Worst(timetable.LegID(i), 0) / float64(len(april.Legs))
	}
	for i, d := range april.Delays {
		if late, expected := float64(max(0, d.Arr)), f.Worst(timetable.LegID(i), 0); d.HasArr {
			learned, flat = learned+(late-expected)*(late-expected), flat+(late-mean)*(late-mean)
		}
	}
	if learned >= flat {
		t.Errorf("the squared error is %.4g, and %.4g with the mean alone", learned, flat)
	}
}

// At B one storm delays the arrival and the departure alike every other day. At D each has its own.
func TestLearnFindsWhereLegsAreLateTogether(t *testing.T) {
	history, random := delay.Record{Timetable: newTimetable()}, rand.New(rand.NewPCG(1, 2))
	draw := func() timetable.Minutes { return timetable.Minutes(40 * random.ExpFloat64()) }
	oneDay := func(day int) []timetable.Leg {
		legs := []timetable.Leg{leg(a, b, day, 7), leg(b, a, day, 9), leg(c, d, day, 7), leg(d, c, day, 9), leg(b, a, day, 20)}
		for i := range legs {
			legs[i].Vehicle = timetable.VehicleID(1 + i)
		}
		return legs
	}
	const days, slack = 6000, 30
	var atB, atD, inTheEvening float64
	for day := range days {
		storm, in, out, evening := draw(), draw(), draw(), draw()
		next := []timetable.Minutes{storm, draw()}[day%2]
		history.Legs = append(history.Legs, oneDay(day)...)
		for _, late := range []timetable.Minutes{storm, next, in, out, evening} {
			history.Delays = append(history.Delays, timetable.Delay{Dep: late, Arr: late, HasDep: true, HasArr: true})
		}
		atB, atD = atB+float64(max(0, storm-next-slack))/days, atD+float64(max(0, in-out-slack))/days
		inTheEvening += float64(max(0, storm-evening-slack)) / days
	}
	f, _, err := delay.Learn(newTimetable(oneDay(2*days)...), history)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		from, to timetable.LegID
		want     float64
	}{{0, 1, atB}, {2, 3, atD}, {0, 4, inTheEvening}} {
		if got := f.Late(c.from, c.to, slack); math.Abs(got-c.want) > c.want/8 {
			t.Errorf("from leg %d to %d a crew is %.1f minutes late, want %.1f", c.from, c.to, got, c.want)
		}
	}
}
