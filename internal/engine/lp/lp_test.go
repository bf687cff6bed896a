package lp

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestOddCycleIsHalfIntegral(t *testing.T) {
	var p Program
	for i := range int32(3) {
		p.Rows = append(p.Rows, Row{Target: 1, Lo: math.Inf(-1), Hi: 100})
		p.AddColumn(10, 0, []int32{i, (i + 1) % 3}, nil)
	}
	var st Status
	for range 10 {
		st = p.Solve(1, 50)
	}
	if math.Abs(st.Value-15) > 1e-6 || math.Abs(p.Value(0)-0.5) > 1e-6 || math.Abs(p.Rows[0].Price-5) > 1e-6 {
		t.Errorf("value %g, x %g, price %g; want 15, 0.5 and 5", st.Value, p.Value(0), p.Rows[0].Price)
	}
}

// A point is optimal if it is feasible, no reduced cost is negative, and the columns in use have none.
func TestRandomProgramsReachOptimality(t *testing.T) {
	const rows, columns, tolerance = 30, 200, 1e-3
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed%20, 0))
		p := Program{Eager: seed >= 20}
		for range rows {
			p.Rows = append(p.Rows, Row{Target: 1, Lo: math.Inf(-1), Hi: 50})
		}
		p.Rows = append(p.Rows, Row{Target: 2, Lo: math.Inf(-1)}) // at most 2
		for range columns {
			var ones []int32
			for _, i := range random.Perm(rows)[:1+random.IntN(5)] {
				ones = append(ones, int32(i))
			}
			p.AddColumn(float64(10*len(ones)+random.IntN(20)), 0, ones, []Entry{{rows, random.Float64() / 2}})
		}
		var st Status
		for range 200 {
			st = p.Solve(5, 100)
		}
		least := 0.0
		for j := range columns {
			least = min(least, p.Reduced(j))
		}
		if st.Infeasible > tolerance || st.Slackness > tolerance || least < -tolerance {
			t.Errorf("seed %d: %+v, least reduced cost %g", seed, st, least)
		}
	}
}

func TestEagerProgramMovesAFarPriceSooner(t *testing.T) {
	price := func(eager bool) float64 {
		p := Program{Rows: []Row{{Target: 1, Hi: 5000}, {Target: 1, Hi: 5000}}, Eager: eager}
		p.AddColumn(10, 0, []int32{0}, nil)
		p.AddColumn(1000, 0, []int32{1}, nil)
		for range 3 {
			p.Solve(1, 50)
		}
		return p.Rows[1].Price
	}
	if plain, eager := price(false), price(true); plain > 200 || math.Abs(eager-1000) > 1 {
		t.Errorf("the price gets to %g, and eagerly to %g; want under 200, and 1000", plain, eager)
	}
}
