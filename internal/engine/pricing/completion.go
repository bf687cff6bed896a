package pricing

import (
	"math"
	"slices"
)

// mostLevels is the largest limit on duties that the completion bounds follow.
const mostLevels = 16

// completions holds, for one base, lower bounds on the cost of getting home from each departure.
// They follow the limit on duties and no other.
type completions struct {
	levels int32 // entries per node: one for each number of duties left, or just one
	spend  int32 // 1 if levels count duties, else 0
	credit bool

	home []minutes // by node: the earliest last release
	away []float64 // by entry, with the away cost

	// With the credit cost a way home that is short and one that is well paid do not make one that is
	// both, so an entry has a front. It leaves out the ways that are of no use after the least sums so far.
	fronts []span // by entry, in ways
	ways   []sums
	sofar  []sums // by entry
	open   []front
}

// level is the entry for a pairing that has had so many duties.
func (g *completions) level(duties int32) int32 { return (g.levels - 1 - duties) * g.spend }

func (g *completions) front(k int32) front { return g.ways[g.fronts[k].from:g.fronts[k].to] }

// estimate bounds the reduced cost of a pairing with these sums so far that goes on from entry k.
func (g *completions) estimate(paid, away float64, k int32) float64 {
	if !g.credit {
		return away + g.away[k]
	}
	return g.front(k).least(sums{paid, away})
}

// reaches reports whether that estimate is below a threshold.
func (g *completions) reaches(paid, away float64, k int32, below float64) bool {
	if !g.credit {
		return away+g.away[k] < below
	}
	return g.front(k).reaches(sums{below - paid, below - away})
}

func resized[T any](s []T, n int32) []T { return slices.Grow(s[:0], int(n))[:n] }

// complete fills the bounds by one sweep backward in time.
func (s *search) complete() {
	g, none := &s.g, s.net.None()
	g.levels, g.spend, g.credit = 1, 0, s.crew.Rates.Credit
	if most := s.crew.Outline.MaxDuties; most <= mostLevels {
		g.levels, g.spend = most+1, 1
	}
	g.home = resized(g.home, none+1)
	g.home[none] = math.MaxInt64
	if g.credit {
		s.setOut()
		s.completeFronts()
		return
	}
	g.away = resized(g.away, (none+1)*g.levels)
	fill(g.away[none*g.levels:], math.Inf(1))
	s.completeAway()
}

func (s *search) completeAway() {
	g, n, crew := &s.g, s.net, s.crew
	none, rate := n.None(), crew.Rates.Always+crew.Rates.Away
	for f := none - 1; f >= 0; f-- {
		next, row := n.Nodes[f].Next, g.away[f*g.levels:(f+1)*g.levels]
		copy(row, g.away[next*g.levels:])
		row, g.home[f] = row[g.spend:], g.home[next]
		origin, shift, delay := n.Unshift(f)
		duties, ended := s.set.from(origin), math.Inf(1)
		for i := len(duties) - 1; i >= 0; i-- { // in one direction through memory
			d := &duties[i]
			if d.travelled || s.bars(d) {
				continue
			}
			if crew.IsHome(d.dest) && d.last+shift < none {
				g.home[f], ended = min(g.home[f], d.release+delay), min(ended, d.net+rate*float64(d.release+delay))
			}
			if after := d.after + shift; after < none && crew.MayRest(d.dest) {
				net := d.net + crew.RestCost(d.dest)
				g.home[f] = min(g.home[f], g.home[after])
				for k, later := range g.away[after*g.levels:][:len(row)] {
					if value := net + later; value < row[k] {
						row[k] = value
					}
				}
			}
		}
		for k := range row {
			if ended < row[k] {
				row[k] = ended
			}
		}
	}
}
