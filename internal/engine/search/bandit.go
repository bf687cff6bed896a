package search

import (
	"math/rand/v2"

	"github.com/crewpair/crewpair/internal/engine/relax"
)

// A bandit shares the work among shapes of window, by what each has lately gained for its work. Most
// small windows are soon at their best, so a shape that has covered the problem in vain gets ever less.
type bandit struct {
	arms []arm
	rows int
}

type arm struct {
	shape      shape
	weight     float64
	gain, work float64 // fading sums
	meanWork   float64
	tried      bool
	barren     float64 // how often its windows have covered the problem since one of them gained
}

const (
	// The sizes of windows, in legs, double from the smallest to the largest.
	smallestWindow, largestWindow = 100, 1600
	// leastShare is the work that a shape without gains gets, against the best shape's 1.
	leastShare  = 0.1
	smallWeight = 0.4
)

// newBandit returns a bandit for a problem of so many rows. Where the search makes several attempts, one of those
// does better than a window of most of the problem, and the small windows get less.
func newBandit(rows int, attempts bool) *bandit {
	enough := rows
	if attempts {
		enough = min(rows, max(rows/3, relax.SplicedFrom))
	}
	b := &bandit{rows: rows}
	for legs := smallestWindow; legs <= largestWindow; legs *= 2 {
		weight := 1.0
		if attempts && legs < relax.SplicedFrom {
			weight = smallWeight
		}
		for _, related := range []bool{false, true} {
			// Until it is measured, a window's work is taken to grow faster than its size.
			b.arms = append(b.arms, arm{shape: shape{legs, related}, weight: weight, meanWork: 30 * float64(legs*legs)})
		}
		if legs >= enough {
			break
		}
	}
	return b
}

func (b *bandit) choose(random *rand.Rand) (chosen int) {
	best := 0.0
	for _, a := range b.arms {
		best = max(best, a.rate())
	}
	total := 0.0
	for k, a := range b.arms {
		share := leastShare
		if best > 0 {
			share += a.rate() / best
		}
		odds := a.weight * share / ((1 + a.barren) * (1 + a.barren)) / a.meanWork
		if total += odds; random.Float64()*total < odds {
			chosen = k
		}
	}
	return chosen
}

func (a *arm) rate() float64 { return a.gain / (a.work + 1) }

// memory is how many windows' worth of past the bandit weighs.
const memory = 100

func (b *bandit) reward(k int, gain float64, work int) {
	for i := range b.arms {
		a := &b.arms[i]
		a.gain *= 1 - 1.0/memory
		a.work = a.work*(1-1.0/memory) + a.meanWork/memory/4
	}
	a := &b.arms[k]
	a.gain, a.work = a.gain+gain, a.work+float64(work)
	a.meanWork += (float64(work) - a.meanWork) / 4
	if larger := k + 2; larger < len(b.arms) && !b.arms[larger].tried {
		b.arms[larger].meanWork = 3 * a.meanWork
	}
	if a.barren += min(1, float64(a.shape.legs)/float64(b.rows)); gain > 0 {
		a.barren = 0
	}
	a.tried = true
}

// refresh forgets which shapes have been barren.
func (b *bandit) refresh() {
	for i := range b.arms {
		b.arms[i].barren = 0
	}
}
