package lines

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/relax"
)

// replan plans groups of workers again, two at a time, until done or until larger groups gain nothing either.
func (p *pursuit) replan(ctx context.Context, done func() bool) {
	const smallest, largest = 10, 30
	patience := 6 + len(p.Workers)/4
	for size, idle := min(smallest, max(2, len(p.Workers)/2)), 0; !done() && ctx.Err() == nil; {
		groups := p.chooseGroups(size)
		plans := make([][]*network.Column, len(groups))
		each(len(groups), func(g int) { plans[g] = p.planGroup(ctx, groups[g]) })
		idle++
		for g, plan := range plans {
			r := p.best.clone()
			for _, w := range groups[g].workers {
				r.give(w, nil, p.rate(w, nil))
			}
			for _, c := range plan {
				r.give(c.Base, lineOf(c), p.rate(c.Base, lineOf(c)))
			}
			if r.total.compare(p.best.total) >= 0 && p.offer(r) {
				idle = 0
			}
		}
		if idle == patience {
			if size >= min(largest, len(p.Workers)) {
				return
			}
			size, idle = size*3/2, 0
		}
	}
}

// A group is some workers to plan again, with their seats and some open ones.
type group struct {
	workers []int32
	seats   []bool
	seed    uint64
}

// chooseGroups draws up to two groups that share nothing. Each grows by the holders of the seats
// that the relaxation would give to its members.
func (p *pursuit) chooseGroups(size int) []group {
	size, scarce := min(size, len(p.Workers)), p.scarcest()
	groups, taken := make([]group, min(2, len(p.Workers)/size)), make([]bool, len(p.Workers))
	for i := range groups {
		g := group{seats: make([]bool, len(p.Seats)), seed: p.random.Uint64()}
		add := func(w int32) {
			if w != Nobody && !taken[w] && len(g.workers) < size {
				taken[w], g.workers = true, append(g.workers, w)
				for _, seat := range p.best.lines[w] {
					g.seats[seat] = true
				}
			}
		}
		for range size / 3 * min(1, p.open()) {
			add(p.idlest(&scarce, taken))
		}
		for tries := 0; len(g.workers) < size; tries++ {
			if len(g.workers) == 0 || tries > 4*size {
				add(int32(p.random.IntN(len(p.Workers))))
			} else if lines := p.favourites[g.workers[p.random.IntN(len(g.workers))]]; len(lines) > 0 {
				for _, seat := range lineOf(lines[p.random.IntN(len(lines))]) {
					add(p.best.holder[seat])
				}
			}
		}
		groups[i] = g
	}
	var vacant []int
	for seat, w := range p.best.holder {
		if w == Nobody && p.fillable[seat] {
			vacant = append(vacant, seat)
		}
	}
	p.random.Shuffle(len(vacant), func(a, b int) { vacant[a], vacant[b] = vacant[b], vacant[a] })
	for i, seat := range vacant[:min(len(vacant), 4*size*len(groups))] {
		groups[i%len(groups)].seats[seat] = true
	}
	return groups
}

// idlest returns the least full of some workers drawn at random, since an open seat needs room.
func (p *pursuit) idlest(scarce *resource, taken []bool) int32 {
	const draws = 8
	chosen, least := int32(Nobody), math.Inf(1)
	for range draws {
		w := int32(p.random.IntN(len(p.Workers)))
		if full := scarce.fullness(w, p.best.lines[w]); !taken[w] && full < least {
			chosen, least = w, full
		}
	}
	return chosen
}

func (p *pursuit) planGroup(ctx context.Context, g group) []*network.Column {
	pr := newPricer(p.Pool, p.aim, g.workers, quickVisits)
	m := p.newMaster(pr, g.workers, func(seat int32) bool { return g.seats[seat] }, slices.Clone(p.root.Price), false)
	cost := 0.0
	for seat, in := range g.seats {
		if in && p.best.holder[seat] == Nobody {
			cost += p.penalty * float64(p.Seats[seat].Legs)
		}
	}
	for _, w := range g.workers {
		cost -= p.aim.gain(p.best.scores[w])
		m.Admit(slices.DeleteFunc(slices.Clone(p.favourites[w]), func(c *network.Column) bool { return !m.AllLive(c) }))
	}
	const tolerance, rounds = 2e-3, 30
	m.Converge(ctx, tolerance, rounds)
	return m.Dive(ctx, rand.New(rand.NewPCG(g.seed, 0)), cost, relax.Care{Rounds: diveCare})
}
