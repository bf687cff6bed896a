package solve_test

import (
	"encoding/json"
	"os"
	"reflect"
	"runtime"
	"testing"

	"github.com/crewpair/crewpair/generate"
	"github.com/crewpair/crewpair/input"
	"github.com/crewpair/crewpair/internal/testkit/sharedtest"
	"github.com/crewpair/crewpair/rules"
	"github.com/crewpair/crewpair/solve"
	"github.com/crewpair/crewpair/timetable"
)

func readShared(t *testing.T, legs, rulesFile string) (*timetable.Timetable, rules.Rules) {
	t.Helper()
	read, err := input.ReadFile(sharedtest.Path(t, legs), input.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := rules.Load(sharedtest.Path(t, rulesFile))
	if err != nil {
		t.Fatal(err)
	}
	return read.Timetable, r
}

func mustSolve(t *testing.T, tt *timetable.Timetable, r rules.Rules, opts solve.Options) *solve.Result {
	t.Helper()
	res, err := solve.Solve(t.Context(), tt, r, opts)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func TestKnownCases(t *testing.T) {
	text, err := os.ReadFile(sharedtest.Path(t, "cases/solve/expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var cases map[string]struct {
		Flags     string
		Uncovered int
		Best      float64 `json:"best_known"`
		LP        float64
	}
	if err := json.Unmarshal(text, &cases); err != nil {
		t.Fatal(err)
	}
	for name, want := range cases {
		tt, r := readShared(t, "cases/solve/"+name+".csv", "cases/solve/"+name+".toml")
		if want.Flags != "" {
			tt.Period = timetable.Week
		}
		for _, plain := range []bool{false, true} {
			got := mustSolve(t, tt, r, solve.Options{NoReduction: plain})
			if !got.Optimal || len(got.Uncovered) != want.Uncovered || got.Cost > want.Best || got.Cost < want.LP {
				t.Errorf("%s, NoReduction %v: %d uncovered at %g (%s), want %d at %g to %g, proved",
					name, plain, len(got.Uncovered), got.Cost, got.Stop, want.Uncovered, want.LP, want.Best)
			}
		}
	}
}

func TestMonthOfAnAirline(t *testing.T) {
	tt, r := readShared(t, "data/gerad/instance2", "rules/gerad.toml")
	const gap, relaxation = 0.003, 120_555
	got := mustSolve(t, tt, r, solve.Options{Gap: gap})
	if len(got.Uncovered) > 0 || got.Cost > (1+gap)*got.LowerBound || got.LowerBound < relaxation {
		t.Errorf("%d uncovered at %g, bound %g (%s); want all covered within %g of a bound above the relaxation",
			len(got.Uncovered), got.Cost, got.LowerBound, got.Stop, gap)
	}
}

// A gap this narrow takes dives that go back, cuts, and several attempts.
func TestNarrowGapIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	tt, r := readShared(t, "data/gerad/instance1", "rules/gerad.toml")
	const gap = 0.001
	runtime.GOMAXPROCS(1)
	one := mustSolve(t, tt, r, solve.Options{Gap: gap})
	runtime.GOMAXPROCS(5)
	five := mustSolve(t, tt, r, solve.Options{Gap: gap})
	if len(one.Uncovered) > 0 || one.Cost > (1+gap)*one.LowerBound {
		t.Errorf("%d uncovered at %g, bound %g (%s)", len(one.Uncovered), one.Cost, one.LowerBound, one.Stop)
	}
	if one.LowerBound != five.LowerBound || !reflect.DeepEqual(one.Pairings, five.Pairings) {
		t.Errorf("five cores give cost %g and bound %g, one core %g and %g", five.Cost, five.LowerBound, one.Cost, one.LowerBound)
	}
}

// airline is a generated network under duty rules, which takes cuts, dives and windows.
func airline(t *testing.T, legs int, seed uint64) (*timetable.Timetable, rules.Rules) {
	t.Helper()
	planted, err := generate.Network(generate.Options{Legs: legs, Bases: 2, MinConnection: 30, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	r := planted.Rules
	r.Deadheads = true
	r.Duty = rules.DutyLimits{MinRest: 10 * timetable.Hour, MaxDuration: 13 * timetable.Hour, MaxLegs: 4}
	r.Cost = rules.Cost{Model: rules.Credit, AwayRatio: 0.2, DutyMinimum: 4 * timetable.Hour, DeadheadRatio: 0.5}
	return planted.Timetable, r
}

func TestSamePlanOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for seed := uint64(1); seed <= 2; seed++ {
		tt, r := airline(t, 100+200*int(seed), seed) // the second is large enough to splice
		var first *solve.Result
		for _, cores := range []int{1, 2, 7} {
			runtime.GOMAXPROCS(cores)
			got := mustSolve(t, tt, r, solve.Options{Seed: seed, Gap: 0.01})
			for k := range got.History {
				got.History[k].Elapsed = 0
			}
			if first == nil {
				first = got
			} else if !reflect.DeepEqual(got, first) {
				t.Fatalf("seed %d: %d cores give cost %g and bound %g, one core %g and %g", seed, cores, got.Cost, got.LowerBound, first.Cost, first.LowerBound)
			}
		}
	}
}

func TestPlantedOptimum(t *testing.T) {
	for seed := range uint64(6) {
		planted, err := generate.Network(generate.Options{Legs: 600, Bases: 1 + int(seed%3), MinConnection: 30, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		for _, opts := range []solve.Options{{}, {NoReduction: true}} {
			got := mustSolve(t, planted.Timetable, planted.Rules, opts)
			if !got.Optimal || len(got.Uncovered) > 0 || got.Cost != float64(planted.Cost) {
				t.Errorf("seed %d, %+v: %d uncovered at %g (%s), want all covered at %d", seed, opts, len(got.Uncovered), got.Cost, got.Stop, planted.Cost)
			}
			if (got.Reduction == nil) != opts.NoReduction {
				t.Errorf("seed %d, %+v: Reduction is %v", seed, opts, got.Reduction)
			}
		}
	}
}
