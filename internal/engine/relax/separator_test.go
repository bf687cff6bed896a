package relax

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crewpair/crewpair/internal/engine/network"
)

// halves returns a master whose point has each leg in two columns, each at a half. Some legs have a double
// that goes wherever they do.
func halves(random *rand.Rand) *Master {
	const legs, doubled = 9, 3
	m := &Master{Relaxation: &Relaxation{Legs: legs + doubled}}
	for leg := range int32(m.Legs) {
		m.Rows = append(m.Rows, leg)
	}
	columns := make([]network.Column, legs-1)
	for leg := range int32(legs) {
		for _, k := range random.Perm(len(columns))[:2] {
			if columns[k].Rows = append(columns[k].Rows, leg); leg < doubled {
				columns[k].Rows = append(columns[k].Rows, legs+leg)
			}
		}
	}
	for k := range columns {
		m.Pool = append(m.Pool, Entry{Column: &columns[k], X: 0.5})
	}
	return m
}

func violation(m *Master, set []int32) float64 {
	used := 0.0
	for _, e := range m.Pool {
		shared := slices.DeleteFunc(slices.Clone(e.Rows), func(leg int32) bool { return !slices.Contains(set, leg) })
		used += e.X * float64(len(shared)/2)
	}
	return used - float64(len(set)/2)
}

func TestSeparatorFindsBrokenTriplesAndMeasuresItsCuts(t *testing.T) {
	withTriple := 0
	for seed := range uint64(300) {
		m := halves(rand.New(rand.NewPCG(seed, 0)))
		s, most := newSeparator(m), 0.0
		for _, leg := range m.Rows {
			for _, second := range s.neighbours(leg) {
				cut := s.grow(leg, second)
				if cut.legs != nil && (len(cut.legs)%2 == 0 || math.Abs(cut.violation-violation(m, cut.legs)) > 1e-9) {
					t.Fatalf("seed %d: %v is said to be broken by %g, and is by %g", seed, cut.legs, cut.violation, violation(m, cut.legs))
				}
				most = max(most, cut.violation)
			}
		}
		triple := 0.0
		for a := range int32(m.Legs) {
			for b := range a {
				for c := range b {
					triple = max(triple, violation(m, []int32{a, b, c}))
				}
			}
		}
		if triple > 0 {
			withTriple++
		}
		if most < triple {
			t.Errorf("seed %d: the best cut is broken by %g, and some triple by %g", seed, most, triple)
		}
	}
	if withTriple < 30 {
		t.Errorf("only %d points broke a triple", withTriple)
	}
}
