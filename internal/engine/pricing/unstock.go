package pricing

import (
	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/rulebook"
)

// unstock fills chunk k with the stock's duties that the job allows, at its prices and for crews of every
// kind. Their states are left out, since a search takes few of them.
func (c *dutyChunk) unstock(job *dutyJob, k int32) {
	n := job.net
	restGap, _ := n.Book.RestGaps()
	for i := range int32(chunkSize) {
		c.start[i] = int32(len(c.duties))
		f := k*chunkSize + i
		if f >= n.First {
			continue
		}
		rank, toll := n.Rank(n.Nodes[f].Leg), job.toll(n.Nodes[f].Leg)
		r := job.stock.racks[rank/chunkSize]
		if r == nil {
			continue
		}
		for at := r.heads[rank%chunkSize]; at != 0; at = r.runs[at-1].next {
			run := &r.runs[at-1]
			laid := duty{net: toll, offset: int32(len(c.steps)), size: run.hops.to - run.hops.from}
			if !c.lay(job, &laid, r.hops[run.hops.from:run.hops.to]) {
				c.steps = c.steps[:laid.offset]
				continue
			}
			for _, form := range r.forms[run.forms.from:run.forms.to] {
				c.duties = append(c.duties, laid)
				d := &c.duties[len(c.duties)-1]
				d.net, d.dest, d.travelled, d.barred = d.net+form.extra, form.dest, form.travelled, ^form.kinds
				d.paid, d.release = d.net+form.pay, n.Nodes[d.last].Arr+minutes(form.tail)
				d.after = firstRested(n, d.last, form.dest, minutes(form.gap), restGap)
			}
		}
	}
	c.start[chunkSize] = int32(len(c.duties))
}

// lay adds a run's steps to the chunk and their prices to a duty, and reports whether the network has them.
func (c *dutyChunk) lay(job *dutyJob, d *duty, hops []hop) bool {
	n := job.net
	d.last = -1
	for _, h := range hops {
		first, use := job.stock.nodeOf[h.leg], network.Operate
		if h.rides {
			use = network.Ride
		}
		j := first + int32(h.periods)*n.First
		if first < 0 || j >= n.None() || j <= d.last || n.Nodes[first].Use&use == 0 {
			return false
		}
		if d.last, c.steps = j, append(c.steps, network.MakeStep(j, h.rides)); h.rides {
			continue
		}
		if d.net -= job.price[h.leg]; len(job.tolls.legs) > 0 {
			cuts, dep := job.tolls.byLeg[h.leg], n.Nodes[j].Dep
			d.net += job.tolls.sum(d.odd.and(cuts), dep, dep)
			d.odd = d.odd.toggled(cuts)
		}
	}
	return true
}

// restated holds the states that a search has needed of duties from a stock.
type restated struct {
	tracer
	known  [][]*rulebook.Duty // by chunk and duty, or nil
	states pile[rulebook.Duty]
	hops   []hop
}

func (r *restated) reset(set *dutySet) {
	for len(r.known) < len(set.chunks) {
		r.known = append(r.known, nil)
	}
	for k := range set.chunks {
		r.known[k] = resized(r.known[k], int32(len(set.chunks[k].duties)))
		clear(r.known[k])
	}
	r.states.size = 0
}

// state returns what the rules know of the duty from(f)[i] of the search's set.
func (s *search) state(f int32, i int) *rulebook.Duty {
	if s.set.job.stock == nil {
		return s.set.state(f, i)
	}
	r, n := &s.restated, s.net
	known := &r.known[f/chunkSize][int(s.set.chunks[f/chunkSize].start[f%chunkSize])+i]
	if *known != nil {
		return *known
	}
	d, origin := &s.set.from(f)[i], n.Nodes[f].From
	if d.travelled {
		origin = s.crew.Home
	}
	r.hops = r.hops[:0]
	for _, step := range s.set.steps(f, d) {
		r.hops = append(r.hops, hop{n.Nodes[step.Node()].Leg, int16(step.Node() / n.First), step.Rides()})
	}
	travel, _ := s.crew.Travel(n.Nodes[d.last].To, d.dest)
	travel.To = d.dest
	r.follow(n.Model, s.crew, origin, r.hops)
	r.release(s.crew, travel)
	*known = r.states.at(r.states.add(&r.released))
	s.work += labelWork * len(r.hops)
	return *known
}

// locate finds the legs in a network.
func (s *stock) locate(n *network.Network) {
	fill(s.nodeOf, -1)
	for f := range n.First {
		s.nodeOf[n.Nodes[f].Leg] = f
	}
}
