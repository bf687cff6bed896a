package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/plan"
	"github.com/crewpair/crewpair/internal/engine/relax"
	"github.com/crewpair/crewpair/timetable"
)

// A window is a part of a plan to be planned anew.
type window struct {
	guide     *relax.Guide
	size      int // in legs, as asked for
	freed     []*network.Column
	uncovered []int32
	spare     []int32   // optional legs that no pairing operates
	sideSums  []float64 // of the whole plan
	random    *rand.Rand

	// desperate asks for every deadhead and a higher penalty, to cover a leg at any cost.
	desperate bool
}

// A shape is a way to choose a window.
type shape struct {
	legs    int
	related bool // follow the relaxation's columns out from the centre, not the clock
}

// chooseWindow frees the pairings round a leg that the plan serves badly.
func chooseWindow(pl *plan.Plan, g *relax.Guide, sh shape, seekCover bool, random *rand.Rand) *window {
	w := &window{guide: g, size: sh.legs, sideSums: slices.Clone(pl.SideSums), random: random}
	columns := pl.Columns()
	var uncovered []int32
	for _, leg := range g.Rows {
		if pl.Owner[leg] == nil && pl.Optional[leg] {
			w.spare = append(w.spare, leg)
		} else if pl.Owner[leg] == nil {
			uncovered = append(uncovered, leg)
		}
	}
	if len(columns) == 0 && len(uncovered) == 0 {
		return w
	}
	var centre int32
	if w.desperate = len(uncovered) > 0 && (len(columns) == 0 || seekCover); w.desperate {
		centre = uncovered[random.IntN(len(uncovered))]
	} else {
		rows := w.wasteful(pl, columns).Rows
		centre = rows[random.IntN(len(rows))]
	}
	free, legs := map[*network.Column]bool{nil: true}, 0
	release := func(c *network.Column) bool {
		if !free[c] {
			free[c], w.freed, legs = true, append(w.freed, c), legs+len(c.Rows)
		}
		return legs < sh.legs
	}
	if sh.related {
		w.followRelaxation(pl, centre, release)
	}
	if legs < sh.legs {
		w.followClock(pl, columns, centre, release)
	}
	nearest := func(legs []int32) []int32 {
		slices.SortStableFunc(legs, func(a, b int32) int { return cmp.Compare(apart(pl, centre, a), apart(pl, centre, b)) })
		return legs[:min(len(legs), sh.legs)]
	}
	w.uncovered, w.spare = nearest(uncovered), nearest(w.spare)
	return w
}

// wasteful draws a pairing, with odds that grow with its cost above the prices of its legs.
func (w *window) wasteful(pl *plan.Plan, columns []*network.Column) (drawn *network.Column) {
	total := 0.0
	for _, c := range columns {
		waste := c.Cost
		for _, leg := range c.Rows {
			waste -= w.guide.Price[leg]
		}
		odds := max(0, waste) + pl.Scale/100
		if total += odds; drawn == nil || w.random.Float64()*total < odds {
			drawn = c
		}
	}
	return drawn
}

// apart is the time between the departures of two legs.
func apart(p *plan.Plan, a, b int32) timetable.Minutes {
	gap := max(p.Model.Departure(a)-p.Model.Departure(b), p.Model.Departure(b)-p.Model.Departure(a))
	if period := p.Model.Timetable.Period; period > 0 {
		return min(gap, period-gap)
	}
	return gap
}

// followClock releases pairings, those that fly nearest in time to the centre first, while release asks for more.
func (w *window) followClock(pl *plan.Plan, columns []*network.Column, centre int32, release func(*network.Column) bool) {
	type near struct {
		c        *network.Column
		distance float64
	}
	order := make([]near, len(columns))
	for k, c := range columns {
		distance := timetable.Minutes(math.MaxInt64)
		for _, leg := range c.Rows {
			distance = min(distance, apart(pl, centre, leg))
		}
		order[k] = near{c, float64(distance+timetable.Hour) * (1 + w.random.Float64())}
	}
	slices.SortFunc(order, func(a, b near) int { return cmp.Compare(a.distance, b.distance) })
	for _, n := range order {
		if !release(n.c) {
			return
		}
	}
}

// followRelaxation releases pairings while release asks for more, each time the one whose legs the
// relaxation most wants to combine with those already free.
func (w *window) followRelaxation(pl *plan.Plan, centre int32, release func(*network.Column) bool) {
	var frontier []*network.Column
	bond := map[*network.Column]float64{}
	done := map[*network.Column]bool{nil: true}
	reach := func(leg int32) {
		for _, j := range w.guide.Using[leg] {
			e := &w.guide.Pool[j]
			for _, other := range e.Rows {
				if c := pl.Owner[other]; !done[c] {
					if _, known := bond[c]; !known {
						frontier = append(frontier, c)
					}
					bond[c] += e.X * w.random.Float64() / float64(len(e.Rows)*len(c.Rows))
				}
			}
		}
	}
	reach(centre)
	for len(frontier) > 0 {
		best, most := 0, 0.0
		for k, c := range frontier {
			if b := bond[c]; b > most {
				best, most = k, b
			}
		}
		c := frontier[best]
		frontier, done[c] = slices.Delete(frontier, best, best+1), true
		if !release(c) {
			return
		}
		for _, leg := range c.Rows {
			reach(leg)
		}
	}
}
