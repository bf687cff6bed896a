package pricing

import (
	"slices"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/rulebook"
)

// A stock holds the duties of recent pairings, and their twins on other days. Far fewer duties are
// ever good than are legal, and a duty that suits one base mostly suits the others, so joining these
// anew finds much of what a full search would, without a scout or a builder.
type stock struct {
	racks  []*rack // by the first leg's rank ÷ chunkSize; nil while empty
	kinds  []*rulebook.Crew
	round  int32
	nodeOf []int32 // by leg: its node in the first period, or −1
	clerks []clerk // by worker
}

// A kindSet has a bit for each of a stock's kinds of crew.
type kindSet uint64

const mostKinds = 64

// CanStock reports whether a model's pairings can be made of others' duties; see [Options.Stock].
func CanStock(m *network.Model) bool {
	return !m.ByLeg && m.Outline.MaxDuties > 1 && !m.MeetsAgain(0) && !canSweep(m) && len(kindsOf(m)) <= mostKinds
}

// kindsOf lists one crew of each kind.
func kindsOf(m *network.Model) (kinds []*rulebook.Crew) {
	for _, crew := range m.Book.Crews() {
		if !slices.ContainsFunc(kinds, func(c *rulebook.Crew) bool { return c.Kind == crew.Kind }) {
			kinds = append(kinds, crew)
		}
	}
	return kinds
}

func (s *stock) kind(crew *rulebook.Crew) kindSet {
	return 1 << slices.IndexFunc(s.kinds, func(c *rulebook.Crew) bool { return c.Kind == crew.Kind })
}

// add takes in the duties of some pairings, and those of their twins that uses lets a crew operate.
func (s *stock) add(m *network.Model, uses []network.Use, columns []*network.Column) {
	if s.racks == nil {
		s.racks, s.nodeOf, s.kinds = make([]*rack, len(uses)/chunkSize+1), make([]int32, len(uses)), kindsOf(m)
	}
	var shifts []int32
	if m.Twins() != nil {
		shifts = m.Twins().Shifts()
	}
	var hops, moved []hop
	for _, c := range columns {
		end := int32(len(c.Steps))
		for _, start := range slices.Backward(c.Starts) {
			hops = hops[:0]
			for _, step := range c.Steps[start:end] {
				hops = append(hops, hop{leg: int32(step.Leg), rides: step.Deadhead})
			}
			if end = start; !s.put(m, hops) {
				continue
			}
			for _, days := range shifts {
				if moved = append(moved[:0], hops...); move(m.Twins(), moved, days, uses) {
					s.put(m, moved)
				}
			}
		}
	}
}

// move makes a run its twin so many days later, and reports whether there is one that can be operated.
func move(twins *network.Twins, hops []hop, days int32, uses []network.Use) bool {
	for i := range hops {
		h := &hops[i]
		if h.leg = twins.Of(h.leg, days); h.leg < 0 || !h.rides && uses[h.leg]&network.Operate == 0 {
			return false
		}
	}
	return true
}

// put shelves a run, and reports whether it had not been seen of late.
func (s *stock) put(m *network.Model, hops []hop) bool {
	rank := m.Rank(hops[0].leg)
	if s.racks[rank/chunkSize] == nil {
		s.racks[rank/chunkSize] = &rack{}
	}
	return s.racks[rank/chunkSize].put(m, rank%chunkSize, hops, s.round)
}

// shelfLife is the rounds for which a run is kept unused. A longer one costs more than it finds.
const shelfLife = 5

// refresh drops the runs that have long been idle, and judges the new ones. It returns the work done.
func (s *stock) refresh(m *network.Model, workers int) (work int) {
	s.round++
	s.clerks = resized(s.clerks, int32(workers))
	each(workers, len(s.racks), func(worker, k int) {
		if c := &s.clerks[worker]; s.racks[k] != nil {
			if c.tidy(m, s.kinds, s.racks[k], s.round-shelfLife); len(s.racks[k].runs) == 0 {
				s.racks[k] = nil
			}
		}
	})
	for i := range s.clerks {
		work, s.clerks[i].work = work+s.clerks[i].work, 0
	}
	return work
}
