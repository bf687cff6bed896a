package relax

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/pricing"
)

const (
	// One step of a dive ties legs until the columns that it rules out have this part of the fractional value.
	tieShare = 0.15
	// It ties only pairs of at least this value, unless there is none.
	leastTied = 0.5
	// tieNoise is added to the values of pairs at random, so that dives from one point differ.
	tieNoise = 0.1
	// After a step it prices up to tieRounds times, while the columns found promise tieDoubt of the whole.
	tieRounds, tieDoubt = 4, 0.005
)

// diveByTies is Dive for long columns. Fixing one of those rules out most of the pool, so it mostly
// decides only that one leg follows another, and fixes a column once that has no rival.
func (m *Master) diveByTies(ctx context.Context, random *rand.Rand, cutoff float64, care int) (fixed []*network.Column) {
	m.ties = pricing.NewTies(m.Legs)
	defer func() { m.ties = nil }()
	for cost := 0.0; len(m.Rows) > 0; {
		if ctx.Err() != nil || cost+m.Status.Value-m.Doubt() > cutoff {
			return append(fixed, m.Round()...)
		}
		tied, share := m.tie(random, tieShare/(1+float64(max(0, care))/10)), 0.0
		if !tied {
			share = fixShare
		}
		picked := m.pick(random, share)
		if !tied && len(picked) == 0 {
			break
		}
		fixed, cost = append(fixed, picked...), m.descend(ctx, picked, cost)
		for round := 1; round < tieRounds && m.Wanted > tieDoubt*m.Size(); round++ {
			m.Refine(ctx, 1)
		}
	}
	return fixed
}

// A pair is two legs that some columns operate one after the other.
type pair struct {
	legs  [2]int32
	value float64
}

// tie ties the pairs of highest value, drops the columns that part them, and reports whether there were any.
// Every run of tied legs stays within some column.
func (m *Master) tie(random *rand.Rand, share float64) (tied bool) {
	used := m.byValue(func(*network.Column) float64 { return 0 })
	var pairs []pair
	place, using, room := map[[2]int32]int{}, make([][]*Entry, len(m.Rows)), 0.0
	for i := range used {
		e := &used[i]
		if e.X < nearlyOne {
			room += share * e.X
		}
		for k, leg := range e.Rows {
			if using[m.rowOf[leg]] = append(using[m.rowOf[leg]], e); k == 0 || m.ties.Next[e.Rows[k-1]] >= 0 {
				continue
			}
			legs := [2]int32{e.Rows[k-1], leg}
			if _, known := place[legs]; !known {
				place[legs], pairs = len(pairs), append(pairs, pair{legs, tieNoise * random.Float64()})
			}
			pairs[place[legs]].value += e.X
		}
		m.LpWork += 2 * len(e.Rows)
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.value, a.value) })
	for _, p := range pairs {
		if tied && (room <= 0 || p.value < leastTied) {
			break
		}
		first, second := p.legs[0], p.legs[1]
		joins := func(e *Entry) bool {
			k := slices.Index(e.Rows, first)
			return k >= 0 && k+1 < len(e.Rows) && e.Rows[k+1] == second
		}
		if !slices.ContainsFunc(using[m.rowOf[first]], func(e *Entry) bool { return e.X > 0 && joins(e) }) {
			continue
		}
		m.ties.Next[first], m.ties.Before[second], tied = second, first, true
		for _, e := range slices.Concat(using[m.rowOf[first]], using[m.rowOf[second]]) {
			if !joins(e) {
				room, e.X = room-e.X, 0
			}
		}
	}
	m.Pool = slices.DeleteFunc(m.Pool, func(e Entry) bool { return m.ties.Parts(e.Column) })
	return tied
}
