package pricing

import (
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/timetable"
)

// finish ends a label's duty where it has arrived, and wherever its crew can travel from there.
func (b *dutyBuilder) finish(l *dutyLabel) {
	at := b.net.Nodes[l.node].To
	b.release(l, rulebook.Travel{To: at})
	if b.crew.Outline.MaxDuties > 1 {
		for _, t := range b.crew.Travels(at) {
			b.release(l, t)
		}
	} else if t, joined := b.crew.Travel(at, b.crew.Home); joined && !b.crew.IsHome(at) {
		b.release(l, t)
	}
}

// release keeps a label as a duty, unless one from the same report is at the same station sooner for less.
func (b *dutyBuilder) release(l *dutyLabel, t rulebook.Travel) {
	n, v := b.net, &b.net.Nodes[l.node]
	home := b.crew.IsHome(t.To)
	if !home && b.crew.Outline.MaxDuties == 1 || !b.mayEnd(l, t, home) {
		return
	}
	state, before := &b.joined, &b.trail[l.id].Duty
	if *state = *before; !b.crew.Release(state, t, nil) {
		return
	}
	d := duty{
		net: l.net + state.Extra - before.Extra, release: v.Arr + state.Time(rulebook.Tail),
		odd: l.odd, last: l.node, after: n.None(), dest: t.To, size: l.size, travelled: state.Origin != b.first.From,
	}
	d.paid = d.net + state.Pay
	if b.crew.Outline.MaxDuties > 1 {
		d.after = firstRested(n, l.node, t.To, gapAfter(b.crew, state), b.restGap)
	}
	if !b.wanted(&d, home) || b.outlook != nil && !b.betters(&d, state) {
		return
	}
	b.found = true
	if b.replaced(&d, state) {
		return
	}
	b.keep(d, state)
	steps := b.chunk.steps
	for id := l.id; id >= 0; id = b.trail[id].parent {
		steps = append(steps, b.trail[id].step)
	}
	slices.Reverse(steps[len(b.chunk.steps):])
	b.chunk.steps = steps
}

// gapAfter returns the least time from a released duty's last arrival to the next duty's first departure.
func gapAfter(crew *rulebook.Crew, d *rulebook.Duty) minutes {
	least, _ := crew.Grounds()
	return d.Time(rulebook.Tail) + crew.LeastRest(d) + least.Briefing
}

// firstRested is [network.Network.FirstAfter], without a search where the gap is the book's usual one.
func firstRested(n *network.Network, last int32, at timetable.StationID, gap, usual minutes) int32 {
	if v := &n.Nodes[last]; gap == usual && at == v.To {
		return v.Rested
	}
	return n.FirstAfter(last, at, gap)
}

// mayEnd is a quick look at what wanted will say.
func (b *dutyBuilder) mayEnd(l *dutyLabel, t rulebook.Travel, home bool) bool {
	sc, v := b.scout, &b.net.Nodes[l.node]
	if sc == nil || t.To != v.To {
		return true
	}
	room := b.budget - sc.mean(l.paid, l.net)
	return home && sc.time*float64(v.Arr) < room || sc.rest(b.at, l.node, v.To, v.Rested) < room
}

// wanted reports whether the scout sees a use for a duty.
func (b *dutyBuilder) wanted(d *duty, home bool) bool {
	sc := b.scout
	if sc == nil {
		return true
	}
	room := b.budget - sc.mean(d.paid, d.net)
	return home && sc.time*float64(d.release) < room || b.crew.MayRest(d.dest) && sc.rest(b.at, d.last, d.dest, d.after) < room
}

func (b *dutyBuilder) replaced(d *duty, state *rulebook.Duty) bool {
	c, ended := &b.chunk, b.ended[d.dest]
	if b.every > 0 {
		return false
	}
	for k := len(ended) - 1; k >= 0; k-- {
		e := &c.duties[ended[k]]
		if e.paid <= d.paid && e.net <= d.net && e.release <= d.release && e.last <= d.last && e.travelled == d.travelled &&
			b.crew.Replaces(&c.states[ended[k]], state) && min(d.paid-e.paid, d.net-e.net) >= b.tolls.sum(e.odd.without(d.odd), b.first.Dep, b.now) {
			return true
		}
	}
	return false
}

// keep adds a duty to the chunk. Its steps must be added next.
func (b *dutyBuilder) keep(d duty, state *rulebook.Duty) {
	c := &b.chunk
	if len(b.ended[d.dest]) == 0 {
		b.touched = append(b.touched, d.dest)
	}
	d.offset, b.ended[d.dest] = int32(len(c.steps)), append(b.ended[d.dest], int32(len(c.duties)))
	c.duties, c.states = append(c.duties, d), append(c.states, *state)
}
