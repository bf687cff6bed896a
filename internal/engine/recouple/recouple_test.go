package recouple_test

import (
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/crewpair/crewpair/internal/delay"
	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/plan"
	"github.com/crewpair/crewpair/internal/engine/recouple"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/internal/testkit/brute"
	"github.com/crewpair/crewpair/pairing"
	"github.com/crewpair/crewpair/rules"
	"github.com/crewpair/crewpair/timetable"
)

var forecast = delay.Simple{Mean: 15}

// greedy returns a legal plan that leaves much to gain.
func greedy(t *testing.T, model *network.Model) (pairings []pairing.Pairing) {
	t.Helper()
	pl := plan.NewPlan(plan.NewProblem(model, nil))
	pl.Construct(t.Context())
	for _, c := range pl.WithinSides().Columns() {
		pairings = append(pairings, model.Pairing(c))
	}
	return pairings
}

func measure(book *rulebook.Book, pairings []pairing.Pairing) (cost, late float64, operated []timetable.LegID) {
	for _, p := range pairings {
		cost, late = cost+book.Judge().Price(p), late+book.Lateness(forecast, p)
		for _, s := range p.Steps {
			if !s.Deadhead {
				operated = append(operated, s.Leg)
			}
		}
	}
	slices.Sort(operated)
	return cost, late, operated
}

// Under any rules the plan stays legal, operates the same legs and keeps within its room. When cold it only gains.
func TestTradesKeepThePlanLegal(t *testing.T) {
	t.Parallel()
	const weight, room, rounding = 5, 100, 1e-6
	families := append(brute.Families(), brute.Family{Name: "shares", Generate: func(seed uint64, _ int) (brute.Instance, string) {
		return brute.Generate(seed, brute.All), ""
	}}, brute.Family{Name: "shifts", Generate: func(seed uint64, legs int) (brute.Instance, string) {
		return brute.GenerateShifts(seed, legs, 0)
	}})
	for _, family := range families {
		changed := 0
		for seed := range uint64(120) {
			in, text := family.Generate(seed, 24)
			book := rulebook.New(in.Timetable, in.Rules.Sealed())
			model := network.NewModel(book)
			before := greedy(t, model)
			locked, temperature := len(before)/5, float64(seed%2)*300
			p := recouple.New(model, forecast, before, locked, seed)
			for range 10 {
				p.Sweep(recouple.Climate{Weight: weight, Temperature: temperature, Room: room - p.Dearer})
			}
			after := slices.Concat(before[:locked], p.Pairings())
			in.Check(t, after)
			oldCost, oldLate, oldLegs := measure(book, before)
			cost, late, legs := measure(book, after)
			loss := cost - oldCost + weight*(late-oldLate)
			if !slices.Equal(legs, oldLegs) || math.Abs(cost-oldCost-p.Dearer) > rounding || p.Dearer > room+rounding || temperature == 0 && loss > rounding {
				t.Fatalf("%s, seed %d: %v became %v, said to be %g dearer\n%s\n%v", family.Name, seed, before, after, p.Dearer, text, in)
			}
			if math.Abs(loss) > rounding {
				changed++
			}
		}
		if changed < 10 {
			t.Errorf("%s: only %d plans changed", family.Name, changed)
		}
	}
}

// Crews of A and B meet at C and again at D. Each changes vehicle at both, until they swap the legs between.
func TestCrewsOfTwoBasesSwapTheirMiddles(t *testing.T) {
	t.Parallel()
	tt := &timetable.Timetable{Fleets: []timetable.Fleet{{}}, Vehicles: []string{"", "X", "Y"}}
	for _, code := range []string{"A", "B", "C", "D"} {
		tt.Stations = append(tt.Stations, timetable.Station{Code: code})
	}
	for home := range timetable.StationID(2) {
		for k, route := range [][2]timetable.StationID{{home, 2}, {2, 3}, {3, home}} {
			dep := timetable.Minutes(k) * 100
			tt.Legs = append(tt.Legs, timetable.Leg{From: route[0], To: route[1], Dep: dep, Arr: dep + 60, Vehicle: timetable.VehicleID(1 + home)})
		}
	}
	line := func(a, b, c timetable.LegID) pairing.Pairing {
		return pairing.Pairing{Steps: []pairing.Step{{Leg: a}, {Leg: b, Wait: 40}, {Leg: c, Wait: 40}}}
	}
	r := rules.Rules{Bases: []string{"A", "B"}, MinConnection: 30}
	p := recouple.New(network.NewModel(rulebook.New(tt, r.Sealed())), forecast, []pairing.Pairing{line(0, 4, 2), line(3, 1, 5)}, 0, 1)
	p.Sweep(recouple.Climate{Weight: 1})
	if got, want := p.Pairings(), []pairing.Pairing{line(0, 1, 2), line(3, 4, 5)}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestGroupsTradeAlikeOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	in, _ := brute.GenerateContract(3, 1500, brute.Periodic|brute.SeveralBases|brute.Deadheads, brute.Vehicles)
	model := network.NewModel(rulebook.New(in.Timetable, in.Rules.Sealed()))
	before := greedy(t, model)
	trade := func(cores int) *recouple.Plan {
		runtime.GOMAXPROCS(cores)
		p := recouple.New(model, forecast, before, 0, 1)
		for range 5 {
			p.Sweep(recouple.Climate{Weight: 5, Temperature: 10, Room: 1000})
		}
		return p
	}
	one, four := trade(1), trade(4)
	if in.Check(t, four.Pairings()); one.Dearer == 0 || !reflect.DeepEqual(one.Pairings(), four.Pairings()) {
		t.Errorf("one core makes the plan %g dearer, and four %g", one.Dearer, four.Dearer)
	}
}
