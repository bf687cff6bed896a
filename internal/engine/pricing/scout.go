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

	spread       []float64
	taken, spare [2][]tail
	ridden       []tail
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
	tails   []tail
	arrived []span // by node: for a crew that has taken it
	waiting []span // by node: for a crew that may take it or wait there
	taking  []span // by node, for a wary crew: for one that takes it

	// onward holds, by node, the least value of the later duties for a crew that rests until then or longer.
	// opened is the same for one that rests until just then.
	onward, opened []float64

	// After a rest that may unsettle it, a usual crew can go on to the stage unsettled, with the values afar.
	unsettled    *stage
	afar         []float64
	restedBefore bool
}

type span struct{ from, to int32 }

func (l *lists) list(s span) []tail { return l.tails[s.from:s.to] }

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
	n := s.job.net
	l.tails, l.arrived, l.waiting = l.tails[:0], resized(l.arrived, s.top), resized(l.waiting, s.top)
	l.taking = resized(l.taking, s.top)
	for j := s.top - 1; j >= 0; j-- {
		if j%1024 == 0 && s.job.ctx.Err() != nil {
			return false
		}
		v := &n.Nodes[j]
		l.arrived[j] = s.arrive(l, j)
		later := span{}
		if v.Next < s.top {
			later = l.waiting[v.Next]
		}
		taken := s.take(l, j)
		if s.job.crew.Wary() {
			l.taking[j], l.tails = span{int32(len(l.tails)), int32(len(l.tails) + len(taken))}, append(l.tails, taken...)
		}
		if l.waiting[j] = later; len(taken) == 0 {
			continue
		}
		from := len(l.tails)
		l.tails = merge(l.tails, s.inReach(l.list(later), v.Dep), taken, 0, s.slack)
		l.waiting[j] = span{int32(from), int32(len(l.tails))}
	}
	s.work += len(l.tails)/2 + int(s.top)
	return true
}

// inReach returns the tails that a duty can take which is under way at a time.
func (s *scout) inReach(tails []tail, now minutes) []tail {
	latest, kept := int32(now)+s.job.limits.Widest.Span[1], s.spare[0][:0]
	for _, t := range tails {
		if t.used.end() <= latest {
			kept = append(kept, t)
		}
	}
	s.spare[0] = kept
	return kept
}

// arrive stores the list for a crew that has taken node j.
func (s *scout) arrive(l *stage, j int32) span {
	n, prices := s.job.net, &s.job.crew.Outline.Prices
	v := &n.Nodes[j]
	list, other := s.spare[0][:0], s.spare[1]
	if value := s.release(l, j); value < math.Inf(1) {
		list = append(list, tail{value, usage(v.Arr) << endShift})
	}
	for _, link := range n.Links(v) {
		if link.Node >= s.top {
			continue
		}
		var next []tail
		cost := s.travel(link.Travel, link.Fare)
		if link.Stays {
			next = s.take(l, link.Node)
		} else {
			next, cost = l.list(l.waiting[link.Node]), cost+prices.Change
		}
		switch {
		case !link.Stays && s.job.crew.Wary():
			list, other = s.changeWarily(l, j, &link, cost, list, other)
		case len(n.Links(v)) == 1 && !link.Stays:
			list, other = join(other[:0], list, next, cost), list
		case len(next) > 0:
			list, other = merge(other[:0], list, next, cost, s.slack), list
			s.work += len(next) / 2
		}
	}
	s.spare[0], s.spare[1] = list, other
	l.tails = append(l.tails, list...)
	return span{int32(len(l.tails) - len(list)), int32(len(l.tails))}
}

// join is merge for at most one tail, which uses less than any of the others.
func join(out, least, others []tail, raise float64) []tail {
	for _, t := range others {
		if t.value += raise; len(least) > 0 && t.value >= least[0].value {
			break
		}
		out = append(out, t)
	}
	return append(out, least...)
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
	after, operated, ridden := l.list(l.arrived[j]), s.taken[0][:0], s.taken[1][:0]
	if len(after) == 0 {
		return nil
	}
	operate, ride := s.costs(v)
	anyDuty := stem{envelope: &s.job.limits.Widest, dep: int32(v.Dep)}
	if v.Use&network.Operate != 0 {
		more := (usage(min(v.Arr-v.Dep, mostFlying))<<flyingShift | 1<<sectorsShift | 1<<legsShift) & s.counted
		flight := usage(v.Arr) << flightShift & s.counted
		for _, t := range after {
			if t.used = t.used.plus(more); t.used.flight() == 0 {
				t.used |= flight
			}
			if anyDuty.allows(t.used) {
				operated = append(operated, tail{t.value + operate, t.used})
			}
		}
	}
	s.taken[0] = operated
	// Where flying and sectors are forgiven, operating beats riding.
	if v.Use&network.Ride == 0 || len(operated) > 0 && operate <= ride && usage(v.Arr-v.Dep) <= usage(s.slack.flying()) {
		return operated
	}
	more := 1 << legsShift & s.counted
	kept := s.ridden[:0]
	for _, t := range after {
		if t.used = t.used.plus(more); anyDuty.allows(t.used) {
			kept = append(kept, t)
		}
	}
	s.ridden, s.taken[1] = kept, merge(ridden, operated, kept, ride, s.slack)
	return s.taken[1]
}

// opening returns the least value of a duty that starts with node f and all that follows it, or +Inf
// if that is not below a threshold.
func (s *scout) opening(l *stage, f int32, e *rulebook.Envelope, below float64) float64 {
	v := &s.job.net.Nodes[f]
	after, best := l.list(l.arrived[f]), math.Inf(1)
	operate, ride := s.costs(v)
	toll := s.job.toll(v.Leg)
	if v.Use&network.Operate != 0 && v.Arr-v.Dep <= minutes(e.Flight[1]) {
		first := stem{e, int32(v.Dep), 1, 1, int32(v.Arr - v.Dep)}
		best = operate + first.least(after, below-toll-operate)
	}
	if v.Use&network.Ride != 0 {
		first := stem{e, int32(v.Dep), 1, 0, 0}
		best = min(best, ride+first.least(after, min(below-toll, best)-ride))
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
	partly := next.lists != &next.own
	for f := range n.First {
		if v := &n.Nodes[f]; !partly || s.job.crew.Unsettles(&n.Timetable.Legs[v.Leg], v.From, false) < rulebook.Unlimited {
			onward[f] = s.opening(next, f, next.limits.Local[v.Leg], math.Inf(1))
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
