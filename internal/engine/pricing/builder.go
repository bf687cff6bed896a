package pricing

import (
	"math"
	"math/bits"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/timetable"
)

// A trailStep is a duty under way, with the step that made it.
type trailStep struct {
	rulebook.Duty
	step   network.Step
	parent int32
}

// A queuedLabel is on its way to a node.
type queuedLabel struct {
	dutyLabel
	stays bool
	next  int32
}

// A dutyBuilder is one worker's space for building duties. It sweeps the departures after a first
// leg, and carries the duties under way along the stations' timelines.
type dutyBuilder struct {
	*dutyJob
	chunk   dutyChunk // being filled
	scout   *scout    // or nil
	at      *stage
	outlook *outlook // or nil
	crew    *rulebook.Crew
	limits  *network.Limits

	first   *network.Node
	stem    stem    // with the envelope of the duties from first
	end     minutes // their latest arrival
	budget  float64 // a duty is wanted if it and the scout's value of the rest come to less
	found   bool    // some duty was
	now     minutes // the departure at hand
	restGap minutes // from which a gap may be a rest

	// With an outlook: the value of the report, the work at which to give up, and the passages by node.
	opening float64
	effort  int
	ways    [][]passage

	trail  []trailStep
	here   []dutyLabel
	queue  []queuedLabel // lists of the labels that get to a node, from heads
	heads  []int32       // by node; 0 ends a list
	active []uint64      // the nodes yet to be visited, as bits
	last   int32         // the highest of them

	ready   [][]dutyLabel // by station
	ended   [][]int32     // by station: the chunk's duties from first that end there
	touched []timetable.StationID
	alike   map[setAt][]dutyLabel // only when every duty is built

	next     dutyLabel
	link     rulebook.Link
	reported rulebook.Duty
	joined   rulebook.Duty
}

// fill adds to the duties of chunk k and reports whether it got them all.
func (b *dutyBuilder) fill(old *dutyChunk, k int32, set *dutySet, at *stage) bool {
	job, n := &set.job, set.job.net
	b.dutyJob, b.scout, b.at, b.crew, b.limits = job, nil, at, job.crew, job.limits
	if at != nil {
		b.scout, b.crew, b.limits = &set.scout, at.crew, at.limits
	}
	if b.outlook = nil; job.gauge != nil {
		b.outlook = &set.outlook
	}
	b.restGap, _ = n.Book.RestGaps()
	b.chunk.reset()
	if len(b.heads) <= len(n.Nodes) {
		b.heads, b.active = make([]int32, len(n.Nodes)+1), make([]uint64, len(n.Nodes)/64+1)
	}
	if b.ready == nil {
		b.ready, b.ended = make([][]dutyLabel, len(n.Timetable.Stations)), make([][]int32, len(n.Timetable.Stations))
	}
	for i := range int32(chunkSize) {
		b.chunk.start[i] = int32(len(b.chunk.duties))
		if f := k*chunkSize + i; f < n.First {
			for d := old.start[i]; d < old.start[i+1]; d++ {
				e := &old.duties[d]
				b.keep(*e, &old.states[d])
				b.chunk.steps = append(b.chunk.steps, old.steps[e.offset:e.offset+e.size]...)
			}
			if job.ctx.Err() == nil && (!job.again || old.unfinished&(1<<i) != 0) {
				b.addFrom(f)
			}
			for _, s := range b.touched {
				b.ended[s] = b.ended[s][:0]
			}
			b.touched = b.touched[:0]
		}
	}
	b.chunk.start[chunkSize] = int32(len(b.chunk.duties))
	whole := !b.overflowing() && job.ctx.Err() == nil
	old.copy(&b.chunk)
	return whole
}

func (b *dutyBuilder) overflowing() bool {
	return b.every > 0 && b.chunk.work+len(b.trail) > b.every*chunkSize
}

// addFrom builds the duties that start with node f and are wanted.
func (b *dutyBuilder) addFrom(f int32) {
	if b.outlook != nil {
		b.addShifts(f)
		return
	}
	v, sc := &b.net.Nodes[f], b.scout
	origin, envelope := v.From, b.limits.Local[v.Leg]
	travelled := b.limits.Travelled[v.Leg]
	if sc == nil {
		b.budget = math.Inf(1)
		if b.crew.Outline.MaxDuties > 1 || b.crew.IsHome(origin) {
			b.from(f, origin, envelope)
		}
		if travelled != nil {
			b.from(f, b.crew.Home, travelled)
		}
		return
	}
	room := b.below - b.at.before[f]
	if b.at.before[f] == math.Inf(1) || !b.at.first && b.at.lists == &b.at.own && b.at.opening[f] >= room {
		return
	}
	if b.at.first && travelled != nil {
		origin, envelope = b.crew.Home, travelled
	}
	best := sc.opening(b.at, f, envelope, room)
	if best >= room {
		return
	}
	if b.exact() {
		b.budget = room
		b.from(f, origin, envelope)
		return
	}
	// The rules may forbid what the scout hopes for, so a search that finds nothing is widened.
	const hair, firstWidening, widening = 1e-6, 20, 4
	for width := b.Width + hair; ; width = max(firstWidening, widening*width) {
		if b.budget = min(room, best+width); b.from(f, origin, envelope) || b.budget == room {
			return
		}
	}
}

// from builds the duties that report at origin for node f, and reports whether any was within the budget.
func (b *dutyBuilder) from(f int32, origin timetable.StationID, envelope *rulebook.Envelope) bool {
	nodes := b.net.Nodes
	b.first, b.stem, b.found = &nodes[f], stem{envelope: envelope, dep: int32(nodes[f].Dep)}, false
	if b.end = b.first.Dep + b.net.Horizon; envelope.Span[1] < rulebook.Boundless {
		b.end = min(b.end, b.first.Dep+minutes(envelope.Span[1]))
	}
	b.queue, b.last, b.now = append(b.queue[:0], queuedLabel{}), f, b.first.Dep
	if b.every > 0 {
		b.alike = map[setAt][]dutyLabel{}
	}
	if b.first.Arr > b.end {
		return false
	}
	b.crew.Report(&b.reported, origin, timetable.LegID(b.first.Leg), nil)
	toll := b.toll(b.first.Leg)
	b.here = b.here[:0]
	b.extend(f, &dutyLabel{net: toll + b.reported.Extra, paid: toll + b.reported.Extra + b.reported.Pay, id: -1})
	b.settle(f)
	visited := len(b.touched)
	for word := f / 64; word <= b.last/64; word++ {
		for b.active[word] != 0 {
			j := word*64 + int32(bits.TrailingZeros64(b.active[word]))
			b.active[word] &= b.active[word] - 1
			b.visit(j)
		}
	}
	for _, s := range b.touched[visited:] {
		b.ready[s] = b.ready[s][:0]
	}
	b.chunk.work += len(b.trail)
	b.trail = b.trail[:0]
	return b.found
}

// ctxEvery is how many labels are made between two looks at the context.
const ctxEvery = 4096

// visit lets the labels that wait at node j take it.
func (b *dutyBuilder) visit(j int32) {
	v := &b.net.Nodes[j]
	queued, ready := b.heads[j], b.ready[v.From]
	b.now = v.Dep
	if b.heads[j] = 0; b.found && b.scout != nil && b.Width == 0 && !b.exact() || b.overflowing() || b.spent() || len(b.trail) > ctxEvery && b.ctx.Err() != nil {
		return
	}
	if len(ready) == 0 {
		b.touched = append(b.touched, v.From)
	}
	b.here = b.here[:0]
	for ; queued != 0; queued = b.queue[queued].next {
		if q := &b.queue[queued]; q.stays {
			b.extend(j, &q.dutyLabel)
		} else {
			ready = b.wait(ready, &q.dutyLabel)
		}
	}
	kept := 0
	for i := range ready {
		l := &ready[i]
		if !b.mayWait(l, j) {
			continue
		}
		if vehicle := b.net.Nodes[l.node].Vehicle; vehicle == 0 || vehicle != v.Vehicle || !b.net.Outline.Vehicles {
			b.extend(j, l)
		}
		ready[kept] = *l
		kept++
	}
	if b.ready[v.From] = ready[:kept]; kept > 0 {
		b.activate(v.Next)
	}
	b.settle(j)
}

func (b *dutyBuilder) activate(j int32) bool {
	if j == b.net.None() || b.net.Nodes[j].Dep > b.end {
		return false
	}
	b.active[j/64] |= 1 << (j % 64)
	b.last = max(b.last, j)
	return true
}

// mayWait reports whether a label can gain by taking node j or a later one from its station.
func (b *dutyBuilder) mayWait(l *dutyLabel, j int32) bool {
	dep := b.net.Nodes[j].Dep
	if dep >= l.until {
		return false
	}
	sc := b.scout
	if sc == nil {
		return true
	}
	if j >= sc.top {
		return false
	}
	s, room := b.stemOf(&b.trail[l.id].Duty), b.budget-sc.mean(l.paid, l.net)-l.onWay
	return s.least(b.at.waiting[j], room) < room
}

func (b *dutyBuilder) stemOf(d *rulebook.Duty) stem {
	s := b.stem
	s.legs, s.sectors, s.flying = d.Q[rulebook.Legs], d.Q[rulebook.Sectors], d.Q[rulebook.Flying]
	return s
}

// extend continues a label with node j, operated and ridden.
func (b *dutyBuilder) extend(j int32, l *dutyLabel) {
	v, before := &b.net.Nodes[j], &b.reported
	if l.id >= 0 {
		before = &b.trail[l.id].Duty
	}
	operate, ride := b.worthTrying(j, l, before)
	if !operate && !ride {
		return
	}
	earned := before.Extra - l.net
	b.joined = *before
	if l.id >= 0 {
		from := &b.net.Nodes[l.node]
		if !b.crew.Link(&b.link, timetable.LegID(from.Leg), timetable.LegID(v.Leg), v.Dep-from.Arr, nil) ||
			b.link.Rest || !b.crew.Connect(&b.joined, &b.link, nil) {
			return
		}
	}
	if operate && (!b.Elementary || !b.net.MeetsAgain(v.Dep-b.first.Dep) || !b.operates(l, v.Leg)) {
		cuts := b.tolls.byLeg[v.Leg]
		b.next = dutyLabel{odd: l.odd.toggled(cuts), legs: l.legs + legHash(v.Leg)}
		b.offer(earned+b.price[v.Leg]-b.tolls.sum(l.odd.and(cuts), v.Dep, v.Dep), network.MakeStep(j, false), l.id)
	}
	if ride {
		b.next = dutyLabel{odd: l.odd, legs: l.legs}
		b.offer(earned, network.MakeStep(j, true), l.id)
	}
}

// worthTrying asks the envelope and the scout whether a label can gain by operating or riding node j.
func (b *dutyBuilder) worthTrying(j int32, l *dutyLabel, d *rulebook.Duty) (operate, ride bool) {
	v, s := &b.net.Nodes[j], b.stemOf(d)
	s.legs++
	legs, e := min(s.legs, rulebook.EnvelopeCounts-1), s.envelope
	if span := e.Span[legs]; v.Arr > b.end || span < rulebook.Boundless && v.Arr-b.first.Dep > minutes(span) {
		return false, false
	}
	operate, ride = v.Use&network.Operate != 0 && minutes(s.flying)+v.Arr-v.Dep <= minutes(e.Flying[legs]), v.Use&network.Ride != 0
	sc := b.scout
	if sc == nil {
		return operate, ride
	}
	if j >= sc.top {
		return false, false
	}
	after, room := &b.at.arrived[j], b.budget-sc.mean(l.paid, l.net)-l.onWay
	operating, riding := sc.costs(v)
	ride = ride && after.least(&s, room-riding) < room-riding
	s.sectors, s.flying = s.sectors+1, s.flying+int32(v.Arr-v.Dep)
	return operate && after.least(&s, room-operating) < room-operating, ride
}

// offer has the joined duty take a step, and adds the result, as next, to the labels at that node.
func (b *dutyBuilder) offer(earned float64, s network.Step, parent int32) {
	l := &b.next
	l.id, l.node = int32(len(b.trail)), s.Node()
	b.trail = append(b.trail, trailStep{b.joined, s, parent})
	d, v := &b.trail[l.id].Duty, &b.net.Nodes[l.node]
	if b.crew.Fly(d, timetable.LegID(v.Leg), s.Rides(), nil) {
		l.net = d.Extra - earned
		l.paid, l.size = l.net+d.Pay, d.Q[rulebook.Legs]
		if b.promising(l, d) && b.novel(l, v.To) {
			var added bool
			if b.here, added = b.insert(b.here, l); added {
				return
			}
		}
	}
	b.chunk.work++
	b.trail = b.trail[:l.id]
}

// promising ranks a label that has just taken its node, and reports whether it is within the budget.
func (b *dutyBuilder) promising(l *dutyLabel, d *rulebook.Duty) bool {
	if b.outlook != nil {
		l.rank = b.hope(l, d)
		return l.rank < b.budget
	}
	sc := b.scout
	if sc == nil {
		// Of two that are paid alike this prefers the one that flies more, which is nearer to the duty
		// minimum and better fills the time away.
		l.rank = l.paid + l.net/2
		return true
	}
	s, value := b.stemOf(d), sc.mean(l.paid, l.net)
	l.rank = value + b.at.arrived[l.node].least(&s, b.budget-value)
	return l.rank < b.budget
}

// novel reports whether, in a job for every duty, no label with the same legs is as good.
func (b *dutyBuilder) novel(l *dutyLabel, at timetable.StationID) bool {
	if b.every == 0 {
		return true
	}
	key := setAt{l.legs, at}
	o := &b.net.Outline
	plain := !o.Vehicles && !o.ExactWaits && !o.ExactRests && b.net.Book.Uniform()
	if slices.ContainsFunc(b.alike[key], func(p dutyLabel) bool {
		return p.node == l.node && b.beats(&p, l) || plain && b.net.Nodes[p.node].Arr <= b.net.Nodes[l.node].Arr && b.outlasts(&p, l)
	}) {
		return false
	}
	b.alike[key] = append(b.alike[key], *l)
	return true
}

// operates reports whether a label has operated a leg.
func (b *dutyBuilder) operates(l *dutyLabel, leg int32) bool {
	for id := l.id; id >= 0; id = b.trail[id].parent {
		if s := b.trail[id].step; !s.Rides() && b.net.Nodes[s.Node()].Leg == leg {
			return true
		}
	}
	return false
}

// settle ends the labels that have just taken node j as duties, and sends them on.
func (b *dutyBuilder) settle(j int32) {
	if b.outlook != nil {
		b.sendShifts(j)
		return
	}
	v := &b.net.Nodes[j]
	_, restGap := b.net.Book.RestGaps()
	for i := range b.here {
		l := &b.here[i]
		b.finish(l)
		latest := b.end
		if span := b.stem.envelope.Span[min(l.size+1, rulebook.EnvelopeCounts-1)]; span < rulebook.Boundless {
			latest = min(latest, b.first.Dep+minutes(span))
		}
		for _, link := range b.net.Links(v) {
			q := queuedLabel{*l, link.Stays, b.heads[link.Node]}
			q.until = min(latest+1, v.Arr+link.Travel+restGap)
			if sc := b.scout; sc != nil {
				if q.onWay = sc.travel(link.Travel, link.Fare); !link.Stays {
					q.onWay += b.crew.Outline.Change
				}
			}
			if (link.Stays || b.mayWait(&q.dutyLabel, link.Node)) && b.activate(link.Node) {
				b.heads[link.Node], b.queue = int32(len(b.queue)), append(b.queue, q)
			}
		}
	}
}
