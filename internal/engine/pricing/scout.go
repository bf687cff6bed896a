package pricing

import (
	"math"
	"slices"
	"sort"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/timetable"
)

// A scout tells the builder which duties are worth building. It follows one crew's outline, which
// is far simpler than its rules, backward from leg to leg. That takes time in step with the number
// of legs, where building every duty takes the square of the legs in a day.
//
// Its values are lower bounds on one linear mean of a pairing's two sums, unless the job is blurred.
type scout struct {
	job    *dutyJob
	stages []stage // in the order of the duties before
	lens

	top     int32 // no duty from the first period takes a node from here on
	counted usage // the fields that some limit looks at
	slack   usage
	work    int

	store         store
	spread        []float64
	taken, spare  [2][]tail
	after, ridden []tail
}

// A lens is the weights of the scout's mean.
type lens struct {
	pay, time float64
}

// creditTime is the weight of the time-away sum in the mean for a credit cost.
const creditTime = 0.25

func newLens(r rulebook.Rates) lens {
	if r.Credit {
		return lens{1 - creditTime, r.Always + creditTime*r.Away}
	}
	return lens{0, r.Always + r.Away}
}

func (l lens) mean(paid, net float64) float64 { return net + l.pay*(paid-net) }

// A stage holds the ways home from within a pairing's first duty, or second, and so on.
type stage struct {
	*lists
	crew   *rulebook.Crew
	limits *network.Limits
	first  bool

	// before holds, by node of the first period, the least value up to a report for it.
	before []float64

	next *stage
	own  lists
}

type lists struct {
	arrived []sequel  // by node: for a crew that has taken it
	waiting [][]tail  // by node: for a crew that may take it or wait there
	taking  [][]tail  // by node, for a wary crew: for one that takes it
	opening []float64 // by node of the first period, after the first stage: see [scout.opening]

	// onward holds, by node, the least value of the later duties for a crew that rests until then or longer.
	// opened is the same for one that rests until just then.
	onward, opened []float64

	// After a rest that may unsettle it, a usual crew can go on to the stage unsettled, with the values afar.
	unsettled    *stage
	afar         []float64
	restedBefore bool
}

type span struct{ from, to int32 }

// canScout reports whether a network's times fit a usage.
func canScout(n *network.Network) bool {
	return !n.ByLeg && n.First > 0 && n.Nodes[n.None()-1].Dep+minutes(min(n.Limits(0).Widest.Span[1], latestEnd)) < latestEnd/2
}

// What a unit of [Options.Blur] forgives a tail: minutes of a long duty's end and of its flying, and a leg.
const blurEnd, blurFlying, longDuty = 10, 15, 960

// lookBack fills the levels, and reports whether the context let it finish.
func (s *scout) lookBack(job *dutyJob) bool {
	n, widest := job.net, &job.limits.Widest
	s.job, s.lens, s.work = job, newLens(n.Book.Rates), 0
	lastEnd := n.Nodes[n.First-1].Dep + minutes(widest.Span[1])
	s.top = int32(sort.Search(len(n.Nodes), func(j int) bool { return n.Nodes[j].Dep > lastEnd }))
	s.top = max(s.top, n.First)
	s.forget()
	s.chooseFields(job)
	s.arrange()
	for i := len(s.stages) - 1; i >= 0; i-- {
		if st := &s.stages[i]; st.lists == &st.own {
			if st.unsettled != nil {
				st.afar, st.opened = s.fillOnward(st.afar, st.opened, st.unsettled)
			}
			st.onward, st.opened = s.fillOnward(st.onward, st.opened, st.next)
			if !s.sweep(st) {
				return false
			}
		}
	}
	return true
}

// forget gives up the lists.
func (s *scout) forget() {
	for i := range s.stages {
		l := &s.stages[i].own
		clear(l.arrived)
		clear(l.waiting)
		clear(l.taking)
		l.arrived, l.waiting, l.taking = l.arrived[:0], l.waiting[:0], l.taking[:0]
	}
	s.store.empty()
}

// arrange joins the stages. If the crew has a usual form, each stage after the first is followed by
// one for a crew that has been unsettled. A quick look takes that crew to be usual again after one duty.
func (s *scout) arrange() {
	job, forms := s.job, 1
	if job.crew.Usual != nil {
		forms = 2
	}
	count := forms*(job.levels-1) + 1
	s.stages = slices.Grow(s.stages[:0], count)[:count]
	at := func(level, form int) *stage {
		if level == job.levels {
			return nil
		}
		return &s.stages[max(0, forms*(level-1)+1+form)]
	}
	for level := range job.levels {
		st := &s.stages[0]
		if level > 0 {
			st = at(level, 0)
		}
		st.lists, st.crew, st.limits, st.first, st.next = &st.own, job.crew, job.limits, level == 0, at(level+1, 0)
		if st.own.unsettled = nil; forms == 1 {
			continue
		}
		st.crew, st.limits, st.unsettled, st.restedBefore = job.crew.Usual, job.limits.Usual, at(level+1, 1), level > 0 && job.exact()
		if level > 0 {
			u := at(level, 1)
			u.lists, u.crew, u.limits, u.first, u.next, u.own.unsettled = &u.own, job.crew, job.limits, false, at(level+1, 1), nil
			if !job.exact() {
				u.lists, u.next = st.lists, st.next
			}
		}
	}
}

func (s *scout) chooseFields(job *dutyJob) {
	const last = rulebook.EnvelopeCounts - 1
	e := &job.limits.Widest
	s.counted, s.slack = 0, 0
	if e.Flying[1] < mostFlying {
		s.counted |= mostFlying << flyingShift
	}
	if e.Span[1] != e.Span[last] || e.Flying[1] != e.Flying[last] {
		s.counted |= mostCount << legsShift
	}
	if e.Flight[1] < e.Span[1] || e.Flight[last] < e.Span[1] {
		s.counted |= latestEnd<<flightShift | mostCount<<sectorsShift
	}
	if blur := job.Blur; blur > 0 {
		late, flying := usage(min(blur*blurEnd*max(1, float64(e.Span[1])/longDuty), latestEnd/4)), usage(min(blur*blurFlying, mostFlying))
		count := usage(min(blur, mostCount))
		s.slack = late<<endShift | late<<flightShift | flying<<flyingShift | count<<sectorsShift | count<<legsShift
	}
}

// sweep fills a level's lists, from the last departure to the first.
func (s *scout) sweep(l *stage) bool {
	n, wary := s.job.net, s.job.crew.Wary()
	l.arrived, l.waiting, l.opening = resized(l.arrived, s.top), resized(l.waiting, s.top), resized(l.opening, n.First)
	if wary {
		l.taking = resized(l.taking, s.top)
	}
	made := 0
	for j := s.top - 1; j >= 0; j-- {
		if j%1024 == 0 && s.job.ctx.Err() != nil {
			return false
		}
		v := &n.Nodes[j]
		if l.arrived[j] = s.arrive(l, j); j < n.First && !l.first {
			l.opening[j] = s.opening(l, j, l.limits.Local[v.Leg], math.Inf(1))
		}
		var later []tail
		if v.Next < s.top {
			later = l.waiting[v.Next]
		}
		taken := s.take(l, j)
		if wary {
			l.taking[j] = s.store.copy(taken)
		}
		if l.waiting[j] = later; len(taken) > 0 {
			l.waiting[j] = s.store.keep(merge(s.store.room(len(later)+len(taken)), s.inReach(later, v.Dep), taken, 0, s.slack))
			made += len(l.waiting[j])
		}
		made += len(l.arrived[j].tails) + 1
	}
	s.work += made/2 + int(s.top)
	return true
}

// inReach returns the tails that a duty can take which is under way at a time.
func (s *scout) inReach(tails []tail, now minutes) []tail {
	latest, kept, count := int32(now)+s.job.limits.Widest.Span[1], resized(s.spare[0], int32(len(tails))), 0
	for _, t := range tails {
		kept[count] = t
		count += oneIfNotNegative(latest - t.used.end())
	}
	s.spare[0] = kept
	return kept[:count]
}

// arrive returns the tails of a crew that has taken node j.
func (s *scout) arrive(l *stage, j int32) sequel {
	n, crew := s.job.net, s.job.crew
	v := &n.Nodes[j]
	released, links := tail{s.release(l, j), usage(v.Arr) << endShift}, n.Links(v)
	if len(links) == 1 && links[0].Node < s.top && links[0] == (network.Link{Node: links[0].Node}) && crew.Outline.Change == 0 && !crew.Wary() {
		tails := l.waiting[links[0].Node]
		for len(tails) > 0 && tails[len(tails)-1].value >= released.value {
			tails = tails[:len(tails)-1]
		}
		return sequel{tails, released}
	}
	list, other := sequel{last: released}.appendTo(s.spare[0][:0]), s.spare[1]
	for _, link := range links {
		if link.Node >= s.top {
			continue
		}
		var next []tail
		cost := s.travel(link.Travel, link.Fare)
		if link.Stays {
			next = s.take(l, link.Node)
		} else {
			next, cost = l.waiting[link.Node], cost+crew.Outline.Change
		}
		switch {
		case !link.Stays && crew.Wary():
			list, other = s.changeWarily(l, j, &link, cost, list, other)
		case len(next) > 0:
			list, other = merge(other[:0], list, next, cost, s.slack), list
			s.work += len(next) / 2
		}
	}
	s.spare[0], s.spare[1] = list, other
	return sequel{s.store.copy(list), tail{value: math.Inf(1)}}
}

func (s *scout) travel(time minutes, fare float64) float64 {
	if s.job.net.Book.Free() {
		return 0
	}
	return fare + s.pay*s.job.crew.Cost.DeadheadRatio*float64(time)
}

// release returns the least value of ending a duty with node j, and going home or on.
func (s *scout) release(l *stage, j int32) float64 {
	n, crew := s.job.net, s.job.crew
	v, best := &n.Nodes[j], math.Inf(1)
	least, _ := n.Book.Grounds()
	if crew.IsHome(v.To) {
		best = s.time * float64(v.Arr+least.Debriefing)
	}
	if crew.MayRest(v.To) {
		best = min(best, s.rest(l, j, v.To, v.Rested))
	}
	for _, t := range crew.Travels(v.To) {
		if t.To == crew.Home {
			best = min(best, s.travel(t.Time, t.Cost)+s.time*float64(v.Arr+t.Time+least.Debriefing))
		}
		if restGap, _ := n.Book.RestGaps(); restGap < rulebook.Unlimited && crew.MayRest(t.To) {
			best = min(best, s.travel(t.Time, t.Cost)+s.rest(l, j, t.To, n.FirstAfter(j, t.To, t.Time+restGap)))
		}
	}
	return best + crew.Outline.Duty
}

// rest returns the least value of resting at a station after node j, until the departure after or later.
func (s *scout) rest(l *stage, j int32, at timetable.StationID, after int32) float64 {
	value := l.onward[after]
	if s.job.crew.Wary() {
		value = s.restWarily(l, j, after)
	}
	if l.unsettled != nil {
		value = min(value, l.afar[s.unsettling(l, j, at, after)])
	}
	return value + s.job.crew.RestCost(at)
}

// unsettling returns the first such departure by which a usual crew can be unsettled.
func (s *scout) unsettling(l *stage, j int32, at timetable.StationID, after int32) int32 {
	rest := s.job.crew.Unsettles(&s.job.net.Timetable.Legs[s.job.net.Nodes[j].Leg], at, l.restedBefore)
	if rest == rulebook.Unlimited {
		return s.job.net.None()
	}
	return max(after, s.job.net.FirstAfter(j, at, rest))
}

// costs returns the values of operating and of riding a node.
func (s *scout) costs(v *network.Node) (operate, ride float64) {
	paid := s.pay * float64(v.Arr-v.Dep)
	return paid - s.job.price[v.Leg], paid*s.job.crew.Cost.DeadheadRatio + s.job.crew.Outline.Deadhead
}

// take returns the list for a crew that takes node j and no later one. It holds until the next call.
func (s *scout) take(l *stage, j int32) []tail {
	v := &s.job.net.Nodes[j]
	s.after = l.arrived[j].appendTo(s.after[:0])
	after := s.after
	if len(after) == 0 {
		return nil
	}
	operate, ride := s.costs(v)
	anyDuty := stem{envelope: &s.job.limits.Widest, dep: int32(v.Dep)}
	operated, count := resized(s.taken[0], int32(len(after))), 0
	if v.Use&network.Operate != 0 {
		more := (usage(min(v.Arr-v.Dep, mostFlying))<<flyingShift | 1<<sectorsShift | 1<<legsShift) & s.counted
		flight := usage(v.Arr) << flightShift & s.counted
		for _, t := range after {
			used := t.used.plus(more)
			if used.flight() == 0 {
				used |= flight
			}
			operated[count] = tail{t.value + operate, used}
			count += oneIfNotNegative(anyDuty.leaves(used))
		}
	}
	operated = operated[:count]
	s.taken[0] = operated
	// Where flying and sectors are forgiven, operating beats riding.
	if v.Use&network.Ride == 0 || len(operated) > 0 && operate <= ride && usage(v.Arr-v.Dep) <= usage(s.slack.flying()) {
		return operated
	}
	more := 1 << legsShift & s.counted
	ridden, count := resized(s.ridden, int32(len(after))), 0
	for _, t := range after {
		ridden[count] = tail{t.value, t.used.plus(more)}
		count += oneIfNotNegative(anyDuty.leaves(ridden[count].used))
	}
	s.ridden, s.taken[1] = ridden, merge(s.taken[1][:0], operated, ridden[:count], ride, s.slack)
	return s.taken[1]
}

// opening returns the least value of a duty that starts with node f and all that follows it, or +Inf
// if that is not below a threshold.
func (s *scout) opening(l *stage, f int32, e *rulebook.Envelope, below float64) float64 {
	v := &s.job.net.Nodes[f]
	after, best := &l.arrived[f], math.Inf(1)
	operate, ride := s.costs(v)
	toll := s.job.toll(v.Leg)
	if v.Use&network.Operate != 0 && v.Arr-v.Dep <= minutes(e.Flight[1]) {
		first := stem{e, int32(v.Dep), 1, 1, int32(v.Arr - v.Dep)}
		best = operate + after.least(&first, below-toll-operate)
	}
	if v.Use&network.Ride != 0 {
		first := stem{e, int32(v.Dep), 1, 0, 0}
		best = min(best, ride+after.least(&first, min(below-toll, best)-ride))
	}
	return best + toll
}

// fillOnward returns, by node, the least value of going on to a stage there or later.
func (s *scout) fillOnward(onward, opened []float64, next *stage) (_, _ []float64) {
	n := s.job.net
	onward = resized(onward, n.None()+1)
	if fill(onward, math.Inf(1)); next == nil {
		return onward, opened
	}
	// A quick look needs an unsettled crew's values only where it can become so.
	if next.lists == &next.own {
		copy(onward, next.opening)
	} else {
		for f := range n.First {
			if v := &n.Nodes[f]; s.job.crew.Unsettles(&n.Timetable.Legs[v.Leg], v.From, false) < rulebook.Unlimited {
				onward[f] = s.opening(next, f, next.limits.Local[v.Leg], math.Inf(1))
			}
		}
	}
	for f := n.First; f < n.None(); f++ {
		onward[f] = onward[f-n.First] + s.time*float64(n.Timetable.Period)
	}
	opened = append(opened[:0], onward...)
	for f := n.None() - 1; f >= 0; f-- {
		onward[f] = min(onward[f], onward[n.Nodes[f].Next])
	}
	return onward, opened
}

// open sets out from the base.
func (s *scout) open() {
	for i := range s.stages {
		s.stages[i].before = resized(s.stages[i].before, s.job.net.First)
		fill(s.stages[i].before, math.Inf(1))
	}
	for f := range s.job.net.First {
		s.stages[0].before[f] = s.start(f)
	}
}

// goOn follows the duties built up to a stage into the stages after it.
func (s *scout) goOn(l *stage, set *dutySet) {
	if l.next == nil {
		return
	}
	s.spreadTo(l.next, l, set, func(d *duty) int32 { return d.after })
	if l.unsettled != nil {
		s.spreadTo(l.unsettled, l, set, func(d *duty) int32 { return s.unsettling(l, d.last, d.dest, d.after) })
	}
}

func (s *scout) spreadTo(next, l *stage, set *dutySet, after func(*duty) int32) {
	n, crew := s.job.net, s.job.crew
	s.spread = resized(s.spread, n.None()+1)
	fill(s.spread, math.Inf(1))
	for f := range n.First {
		if l.before[f] == math.Inf(1) {
			continue
		}
		duties, v := set.from(f), &n.Nodes[f]
		travels, envelope := l.first && !crew.IsHome(v.From), l.limits.Local[v.Leg]
		if travels {
			envelope = l.limits.Travelled[v.Leg]
		}
		for i := range duties {
			// The set also holds the duties of stages with wider limits.
			if d := &duties[i]; d.travelled == travels && crew.MayRest(d.dest) && envelope.Holds(set.state(f, i)) {
				at := after(d)
				s.spread[at] = min(s.spread[at], l.before[f]+s.mean(d.paid, d.net)+crew.RestCost(d.dest))
			}
		}
	}
	for f := range n.None() {
		if value := s.spread[f]; value < math.Inf(1) {
			origin, _, delay := n.Unshift(f)
			later := n.Nodes[f].Next
			s.spread[later], next.before[origin] = min(s.spread[later], value), min(next.before[origin], value+s.time*float64(delay))
		}
	}
}

// start returns the value of reporting at the base for node f, or +Inf if there is no way to it.
func (s *scout) start(f int32) float64 {
	n, crew := s.job.net, s.job.crew
	v := &n.Nodes[f]
	origin := v.From
	if !crew.IsHome(origin) {
		if origin = crew.Home; s.job.limits.Travelled[v.Leg] == nil {
			return math.Inf(1)
		}
	}
	return n.Book.Rates.Pairing - s.time*float64(v.Dep-crew.Lead(origin, &n.Timetable.Legs[v.Leg]))
}

func fill[T int32 | float64 | sums](s []T, value T) {
	for i := range s {
		s[i] = value
	}
}
