package pricing

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestFrontBoundsEveryWayAddedToIt(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		var f front
		var ways []sums
		for range 1 + seed {
			paid := 100 * random.Float64()
			way := sums{paid, 5*random.Float64() - paid}
			ways, f = append(ways, way), f.add(front{{}}, way, sums{math.Inf(1), math.Inf(1)}, sums{})
		}
		sofar, want := sums{-100 * random.Float64(), 100 * random.Float64()}, math.Inf(1)
		for _, way := range ways {
			want = min(want, max(way.paid+sofar.paid, way.away+sofar.away))
		}
		reaches := func(below float64) bool { return f.reaches(sums{below - sofar.paid, below - sofar.away}) }
		if got := f.least(sofar); got != want || !reaches(want+1e-9) || reaches(want-1e-9) {
			t.Fatalf("seed %d: the front gives %g, its ways %g", seed, got, want)
		}
		if f = f.shorten(); len(f) > widestFront || f.least(sofar) > want {
			t.Fatalf("seed %d: shortened to %d ways it gives %g, its ways %g", seed, len(f), f.least(sofar), want)
		}
	}
}
