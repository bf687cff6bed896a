package recouple

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/crewpair/crewpair/internal/parallel"
)

// A Climate says which trades are made.
type Climate struct {
	Weight      float64 // the cost of a minute of expected lateness
	Temperature float64 // a trade that loses so much is made about one time in three
	Room        float64 // the most by which the cost may rise
}

const (
	// Stretches of about stopsPerGroup trade side by side, each within itself. A plan of fewer than
	// fewestToPart is one stretch. Their number follows the plan and not the machine.
	stopsPerGroup, fewestToPart = 6000, 600
	drawsPerStop                = 4
)

// Sweep draws a few trades for each leg.
func (p *Plan) Sweep(c Climate) {
	groups := p.part()
	traders := make([]*trader, len(groups))
	share := 1 / float64(len(groups))
	parallel.For(len(groups), func(_, g int) {
		t := &trader{Plan: p, Climate: c, tariff: p.tariff(c.Weight), random: rand.New(rand.NewPCG(p.seed, uint64(p.sweeps)<<32|uint64(g)))}
		t.Room *= share
		for _, sum := range p.sided.SideSums {
			t.sides = append(t.sides, share*sum)
		}
		for range drawsPerStop {
			for _, s := range groups[g] {
				t.draw(s)
			}
		}
		traders[g] = t
	})
	clear(p.sided.SideSums)
	for _, t := range traders {
		p.Dearer += t.spent
		for row, sum := range t.sides {
			p.sided.SideSums[row] += sum
		}
	}
	p.sweeps++
}

// part deals the tours out to groups by their middles in time, and returns the stops of each.
func (p *Plan) part() [][]int32 {
	count := 1
	if len(p.stops) >= fewestToPart {
		count = 2 * (1 + len(p.stops)/(2*stopsPerGroup))
	}
	tours, groups := p.allTours(), make([][]int32, count)
	middle := func(t *tour) int32 { return p.model.Rank(int32(t.Steps[len(t.Steps)/2].Leg)) }
	slices.SortStableFunc(tours, func(a, b *tour) int { return cmp.Compare(middle(a), middle(b)) })
	// Each sweep parts the plan in other places, by the golden ratio.
	shift := int(math.Mod(float64(p.sweeps)*math.Phi, 1) * float64(len(tours)))
	for i, t := range tours {
		g := (i + shift) % len(tours) * count / len(tours)
		for s := t.first; ; s = p.out[s].to {
			if p.groups[s], groups[g] = int32(g), append(groups[g], s); s == t.last {
				break
			}
		}
	}
	for s, t := range p.tours {
		if t == nil {
			p.groups[s] = -1
		}
	}
	return groups
}
