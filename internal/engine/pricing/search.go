package pricing

import (
	"context"
	"math"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/rulebook"
)

// A find is a pairing of negative reduced cost, or the start of one.
type find struct {
	label
	reduced float64
	cost    float64 // of one that has come home
}

// A search is one worker's space for finding the pairings of one base.
type search struct {
	net      *network.Network
	set      *dutySet
	own      dutySet // where bases do not share their duties
	tolled   dutySet // the shared duties at this crew's tolls
	crew     *rulebook.Crew
	kind     kindSet // of the crew, if the duties are from a stock
	opts     Options
	blur     blur
	g        completions
	restated restated

	below           float64 // only reduced costs below this are of interest
	least           float64
	reach           minutes // the longest time away
	watchesStart    bool    // reach is shorter than the rules allow
	longestBriefing minutes

	trail   pile[label] // the labels that others continue
	waiting [][]label   // by node: the labels that can leave there first
	spent   [][]label   // empty lists, from the nodes that have been passed
	ready   [][]label   // by station
	finds   []find
	ended   []int32 // by node: 1 + the best find that ends with it, or 0
	through []int32 // likewise, the most promising one whose last duty starts there
	work    int

	opener, next label
	finished     rulebook.Trip
}

// prepare sets the search up for a crew, whose duties have been built.
func (s *search) prepare(n *network.Network, set *dutySet, crew *rulebook.Crew, opts Options, below float64) {
	s.net, s.set, s.crew, s.opts, s.below, s.least = n, set, crew, opts, below, 0
	s.blur, s.trail.size = newBlur(opts.Blur, crew.Rates.Credit), 0
	_, most := crew.Grounds()
	s.reach, s.watchesStart, s.longestBriefing = crew.Outline.MaxAway, !n.Complete() && !n.Tangled(), most.Briefing
	if s.watchesStart {
		s.reach = min(s.reach, n.Horizon+crew.LeadIn()+most.Briefing+most.Debriefing)
	}
	if set.job.stock != nil {
		s.kind = set.job.stock.kind(crew)
		s.restated.reset(set)
	}
	s.complete()
	s.work += len(n.Nodes)
}

// run sweeps the departures in order of time, extending every label that is still hopeful.
func (s *search) run(ctx context.Context) {
	n := s.net
	s.reset()
	for f := range n.None() {
		v := &n.Nodes[f]
		ready, kept := s.ready[v.From], 0
		if (len(ready) > 0 || f%256 == 0) && ctx.Err() != nil {
			s.waiting = nil
			return
		}
		for i := range ready {
			if s.hopeful(&ready[i], f) {
				if kept != i {
					ready[kept] = ready[i]
				}
				kept++
			}
		}
		ready = ready[:kept]
		for i := range s.waiting[f] {
			ready = s.insert(ready, &s.waiting[f][i], f)
		}
		if s.ready[v.From] = ready; s.waiting[f] != nil {
			s.spent, s.waiting[f] = append(s.spent, s.waiting[f][:0]), nil
		}
		if origin, _, _ := n.Unshift(f); len(s.set.from(origin)) == 0 {
			continue
		}
		if s.open(f) {
			s.extend(&s.opener, f)
		}
		for i := range ready {
			s.extend(&ready[i], f)
		}
	}
}

func (s *search) reset() {
	n := s.net.None()
	if missing := int(n) - len(s.waiting); missing > 0 {
		s.waiting = append(s.waiting, make([][]label, missing)...)
	}
	s.ready = resized(s.ready, int32(len(s.net.Timetable.Stations)))
	for station := range s.ready {
		s.ready[station] = s.ready[station][:0]
	}
	s.finds, s.ended, s.through = s.finds[:0], resized(s.ended, n), resized(s.through, n)
	clear(s.ended)
	clear(s.through)
}

// open makes opener the label of a crew that reports for node f, and reports whether that can pay.
func (s *search) open(f int32) bool {
	return s.report(f) && (!s.crew.IsHome(s.net.Nodes[f].From) || s.hopeful(&s.opener, f))
}

// report is the first part of open, and reports whether there is a way to the node.
func (s *search) report(f int32) bool {
	v, rates := &s.net.Nodes[f], s.crew.Rates
	origin := v.From
	if f >= s.net.First {
		return false
	}
	if !s.crew.IsHome(origin) {
		if _, joined := s.crew.Travel(s.crew.Home, origin); !joined {
			return false
		}
		origin = s.crew.Home
	}
	start := v.Dep - s.crew.Lead(origin, &s.net.Timetable.Legs[v.Leg]) - s.crew.LeadIn()
	s.opener = label{paid: math.Inf(-1), away: rates.Pairing - (rates.Always+rates.Away)*float64(start), start: start, parent: -1}
	if rates.Credit {
		s.opener.paid = rates.Pairing - rates.Always*float64(start)
	}
	return true
}

// estimate is a lower bound on the reduced cost of any pairing that goes on from l at node f or later.
func (s *search) estimate(l *label, f int32) float64 {
	return s.g.estimate(l.paid, l.away, f*s.g.levels+s.g.level(l.Q[rulebook.Duties]))
}

func (s *search) hopeful(l *label, f int32) bool {
	return s.g.reaches(l.paid, l.away, f*s.g.levels+s.g.level(l.Q[rulebook.Duties]), s.below) && s.g.home[f]-l.start <= s.reach
}

// travels reports whether l needs a duty from node f that starts with a travel.
func (s *search) travels(l *label, f int32) bool {
	return l.duty == nil && !s.crew.IsHome(s.net.Nodes[f].From)
}

func (s *search) bars(d *duty) bool { return d.barred&s.kind != 0 }

// take makes next the label l after duty i from node f, and reports whether the rules allow it. l is
// at id in the trail, unless it is an opener.
func (s *search) take(next, l *label, id, f int32, i int) bool {
	origin, shift, delay := s.net.Unshift(f)
	d := &s.set.from(origin)[i]
	if d.release+delay-l.start > s.reach || d.last+shift >= s.net.None() {
		return false
	}
	state := s.state(origin, i)
	var before *rulebook.Trip
	var rest minutes
	charged := -l.Extra - state.Extra
	if l.duty != nil {
		before, rest = &s.trail.at(id).Trip, s.net.Nodes[f].Dep-state.Time(rulebook.Lead)-l.release()
		charged -= s.crew.RestCost(l.duty.dest)
		if rest < s.crew.ShortestRest() {
			return false
		}
	}
	if !s.crew.Work(&next.Trip, before, rest, state, nil) {
		return false
	}
	charged += next.Extra + s.crew.RestCost(d.dest)
	charged += s.set.job.tolls.sum(l.odd.and(d.odd), s.net.Nodes[f].Dep, d.release+delay)
	next.odd = l.odd.toggled(d.odd)
	next.paid, next.away, next.start = l.paid+d.paid+charged, l.away+d.net+charged, l.start
	next.duty, next.first, next.parent = d, f, id
	return true
}

// comeHome ends a label's pairing, and returns its reduced cost and its cost. The first is +Inf if
// the pairing cannot end so.
func (s *search) comeHome(l *label) (reduced, cost float64) {
	rates, release := s.crew.Rates, float64(l.release())
	if !s.crew.IsHome(l.duty.dest) {
		return math.Inf(1), 0
	}
	reduced = max(l.paid, l.away+rates.Away*release) + rates.Always*release - s.crew.RestCost(l.duty.dest)
	if s.finished = l.Trip; reduced >= s.below || !s.crew.Finish(&s.finished, nil) {
		return math.Inf(1), 0
	}
	return reduced + s.finished.Extra - l.Extra, s.crew.Price(&s.finished)
}

// goesOn returns where a label can start its next duty, and whether it is worth it.
func (s *search) goesOn(l *label) (after int32, ok bool) {
	_, shift, _ := s.net.Unshift(l.first)
	after = l.duty.after + shift
	return after, after < s.net.None() && s.crew.MayRest(l.duty.dest) && l.Q[rulebook.Duties] < s.crew.Outline.MaxDuties && s.hopeful(l, after)
}

// extend continues l with every duty that starts at node f.
func (s *search) extend(l *label, f int32) {
	origin, shift, delay := s.net.Unshift(f)
	duties, travels := s.set.from(origin), s.travels(l, f)
	s.work += len(duties)
	id, below := int32(-1), s.below // of l in the trail, once a label needs it as its parent
	if !travels && s.set.job.levels == 0 {
		below = min(below, s.opts.Beam*s.estimate(l, f))
	}
	none, g, next, rates := s.net.None(), &s.g, &s.next, s.crew.Rates
	level := g.level(l.Q[rulebook.Duties] + 1)
	for i := range duties {
		d := &duties[i]
		paid, away := l.paid+d.paid, l.away+d.net
		if d.travelled != travels || s.bars(d) {
			continue
		}
		// Most duties end here, before a label is built.
		if release := float64(d.release + delay); !g.reaches(paid, away, min(d.after+shift, none)*g.levels+level, below) &&
			(!s.crew.IsHome(d.dest) || max(paid, away+rates.Away*release)+rates.Always*release >= s.below) {
			continue
		}
		if id < 0 && l.duty != nil {
			id = s.trail.add(l)
		}
		if s.work += labelWork; !s.take(next, l, id, f, i) {
			continue
		}
		reduced, cost := s.comeHome(next)
		s.least = min(s.least, reduced)
		after, goesOn := s.goesOn(next)
		if !goesOn && reduced >= s.below || s.opts.Elementary && s.repeats(next) {
			continue
		}
		if s.set.job.gauge != nil { // there is one best shift from each first leg, and many end alike
			s.note(&s.ended[f], next, reduced, cost)
			continue
		}
		s.note(&s.ended[d.last+shift], next, reduced, cost)
		if goesOn {
			s.note(&s.through[f], next, s.estimate(next, after), 0)
			s.wait(next, after)
		}
	}
}

// wait adds a label to those that can leave at node f first.
func (s *search) wait(l *label, f int32) {
	if last := len(s.spent) - 1; s.waiting[f] == nil && last >= 0 {
		s.waiting[f], s.spent = s.spent[last], s.spent[:last]
	}
	s.waiting[f] = s.insert(s.waiting[f], l, f)
}

// note keeps a label as the find of one place, if it is the best there so far.
func (s *search) note(place *int32, l *label, reduced, cost float64) {
	switch {
	case reduced >= s.below:
	case *place == 0:
		s.finds = append(s.finds, find{*l, reduced, cost})
		*place = int32(len(s.finds))
	case reduced < s.finds[*place-1].reduced:
		s.finds[*place-1] = find{*l, reduced, cost}
	}
}

// repeats reports whether the last duty of l operates a leg that l has operated before.
func (s *search) repeats(l *label) bool {
	if !s.net.MeetsAgain(l.Time(rulebook.Away)) {
		return false
	}
	nodes := s.net.Nodes
	for _, own := range s.steps(l) {
		for id := l.parent; id >= 0 && !own.Rides(); id = s.trail.at(id).parent {
			for _, earlier := range s.steps(s.trail.at(id)) {
				if !earlier.Rides() && nodes[earlier.Node()].Leg == nodes[own.Node()].Leg {
					return true
				}
			}
		}
	}
	return false
}

// steps returns the steps of the last duty of l, in the first period.
func (s *search) steps(l *label) []network.Step {
	origin, _, _ := s.net.Unshift(l.first)
	return s.set.steps(origin, l.duty)
}
