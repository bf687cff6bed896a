package pricing_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/pricing"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/internal/testkit/brute"
	"github.com/crewpair/crewpair/pairing"
)

// A stock is filled under some prices and spliced under others, with a leg taken away.
func TestSplicedPairingsAreLegalAndAsGoodAsTheKnownOnes(t *testing.T) {
	const tolerance = 1e-6
	novel := 0
	for seed := range uint64(1500) {
		in, random := brute.Generate(seed, brute.All), rand.New(rand.NewPCG(seed, 2))
		model := network.NewModel(rulebook.New(in.Timetable, in.Rules.Sealed()))
		if !model.Complete() || !pricing.CanStock(model) {
			continue
		}
		pricer, uses := pricing.NewPricer(model, false), slices.Repeat([]network.Use{network.Operate | network.Ride}, len(in.Timetable.Legs))
		pricer.Restrict(uses)
		known, err := pricer.Price(t.Context(), randomPrices(model, in, random), pricing.Options{EveryEnd: true})
		if err != nil {
			t.Fatal(err)
		}
		prices, taken := randomPrices(model, in, random), random.Int32N(int32(len(uses)))
		uses[taken] = network.Ride
		pricer.Restrict(uses)
		found, err := pricer.Price(t.Context(), prices, pricing.Options{Stock: true, Known: known.Columns})
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range found.Columns {
			judged := model.NewColumn(model.Pairing(c))
			if judged == nil || math.Abs(judged.Cost-c.Cost) > tolerance || reducedCost(prices, c) > tolerance || slices.Contains(c.Rows, taken) {
				t.Fatalf("seed %d: spliced %v without leg %d, and the rules make it %v\n%v", seed, c, taken, judged, in)
			}
			if !slices.ContainsFunc(known.Columns, func(k *network.Column) bool { return k.Key == c.Key }) {
				novel++
			}
		}
		for _, c := range known.Columns {
			// A stock knows only the shortest wait between two legs.
			waitsLong := slices.ContainsFunc(c.Steps, func(s pairing.Step) bool { return in.Timetable.Period > 0 && s.Wait >= in.Timetable.Period })
			if !waitsLong && !slices.Contains(c.Rows, taken) && reducedCost(prices, c) < found.Least[c.Base]-tolerance {
				t.Fatalf("seed %d: splicing reaches %g, and the known %v has %g\n%v", seed, found.Least[c.Base], c, reducedCost(prices, c), in)
			}
		}
	}
	if novel < 30 {
		t.Errorf("only %d pairings were new", novel)
	}
}
