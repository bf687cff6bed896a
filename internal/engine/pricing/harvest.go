package pricing

import (
	"context"
	"math"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/rulebook"
)

// A path is a whole pairing in a harvest.
type path struct {
	reduced, cost float64
	steps, starts span
	taken         bool
}

// A route holds paths as their steps, and the places among those where their duties start.
type route struct {
	steps  []network.Step
	starts []int32
}

// A harvest holds the pairings found for one base, and the best of them through each leg.
type harvest struct {
	route
	paths []path
	best  []int32 // by node of the first period: 1 + an index into paths, or 0
	least float64
	work  int
}

func (h *harvest) column(n *network.Network, base int, p *path) *network.Column {
	return n.Column(base, p.cost, h.steps[p.steps.from:p.steps.to], h.starts[p.starts.from:p.starts.to])
}

func (h *harvest) appendAll(columns []*network.Column, n *network.Network, base int) []*network.Column {
	for k := range h.paths {
		columns = append(columns, h.column(n, base, &h.paths[k]))
	}
	return columns
}

func (h *harvest) reset(n *network.Network) {
	*h = harvest{route: route{h.steps[:0], h.starts[:0]}, paths: h.paths[:0], best: resized(h.best, n.First)}
	clear(h.best)
}

// gather collects the pairings of a search that has run.
func (h *harvest) gather(ctx context.Context, s *search) {
	for f := range s.ended {
		if f%256 == 0 && ctx.Err() != nil {
			return
		}
		if end := s.ended[f]; end > 0 {
			h.add(s, &s.finds[end-1])
		}
		if open := s.through[f]; open > 0 && !s.opts.EveryEnd && s.takeHome(&s.finds[open-1]) {
			h.add(s, &s.finds[open-1])
		}
	}
	h.least, h.work, s.work = min(s.least, s.set.floor()), s.work, 0
}

// add keeps a pairing if it is the best so far for one of the legs that it operates.
func (h *harvest) add(s *search, f *find) {
	steps, starts := len(h.steps), len(h.starts)
	s.trace(&h.route, &f.label, steps)
	wanted := s.opts.EveryEnd
	for _, st := range h.steps[steps:] {
		node, _, _ := s.net.Unshift(st.Node())
		if best := &h.best[node]; !st.Rides() && (*best == 0 || int(*best) <= len(h.paths) && f.reduced < h.paths[*best-1].reduced) {
			*best, wanted = int32(len(h.paths)+1), true
		}
	}
	if !wanted {
		h.steps, h.starts = h.steps[:steps], h.starts[:starts]
		return
	}
	h.paths = append(h.paths, path{
		reduced: f.reduced, cost: f.cost, steps: span{int32(steps), int32(len(h.steps))}, starts: span{int32(starts), int32(len(h.starts))},
	})
}

// trace appends the path of a label to a route, in which it starts at the step first.
func (s *search) trace(r *route, l *label, first int) {
	if l.parent >= 0 {
		s.trace(r, s.trail.at(l.parent), first)
	}
	r.starts = append(r.starts, int32(len(r.steps)-first))
	_, shift, _ := s.net.Unshift(l.first)
	for _, st := range s.steps(l) {
		r.steps = append(r.steps, st.Shifted(shift))
	}
}

// takeHome completes a label along the completion bounds, and reports whether that gives a pairing
// of interest. It finds pairings through labels that others have beaten, which makes the columns of
// one round cover far more legs.
func (s *search) takeHome(f *find) bool {
	nodes := s.net.Nodes
	for {
		_, shift, _ := s.net.Unshift(f.first)
		at := f.duty.after + shift
		for value := s.estimate(&f.label, at); value < math.Inf(1) && s.estimate(&f.label, nodes[at].Next) <= value; {
			at = nodes[at].Next
		}
		if found, home := s.bestDuty(f, s.trail.add(&f.label), at); !found || home {
			return found
		}
	}
}

// bestDuty makes best a label of the trail, extended by the most promising duty from node f.
func (s *search) bestDuty(best *find, id, f int32) (found, home bool) {
	origin, shift, _ := s.net.Unshift(f)
	l, next, g := s.trail.at(id), &s.next, &s.g
	level := g.level(l.Q[rulebook.Duties] + 1)
	best.reduced = s.below
	duties := s.set.from(origin)
	for i := range duties {
		if d := &duties[i]; d.travelled || s.bars(d) || !s.crew.IsHome(d.dest) && !g.reaches(l.paid+d.paid, l.away+d.net, min(d.after+shift, s.net.None())*g.levels+level, best.reduced) ||
			!s.take(next, l, id, f, i) {
			continue
		}
		value, cost := s.comeHome(next)
		ends := true
		if after, goesOn := s.goesOn(next); goesOn && s.estimate(next, after) < value {
			value, ends = s.estimate(next, after), false
		}
		if value < best.reduced && (!s.opts.Elementary || !s.repeats(next)) {
			*best, found, home = find{*next, value, cost}, true, ends
		}
	}
	return found, home
}
