package pricing

import (
	"math"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/timetable"
)

// The risk of delay is a price on a link that fades with its wait. A scout follows the next few
// departures one by one, each with its price, and the timeline from where that no longer matters.

// slightRisk is the cost, for each unit of [Options.Blur] and one more, that a scout may overlook.
const slightRisk = 0.05

// changeWarily merges into a list the tails of a crew that changes vehicles after node j by a link.
// It returns the list and a spare one.
func (s *scout) changeWarily(l *stage, j int32, link *network.Link, cost float64, list, other []tail) (_, _ []tail) {
	n, crew := s.job.net, s.job.crew
	v, slight := &n.Nodes[j], slightRisk*(1+s.job.Blur)
	from := timetable.LegID(v.Leg)
	ready := v.Arr + n.Book.LeastChange(&n.Timetable.Legs[from], rulebook.Travel{To: n.Nodes[link.Node].From, Time: link.Travel})
	for k := link.Node; k < s.top; k = n.Nodes[k].Next {
		w, later := &n.Nodes[k], l.waiting[k]
		if s.work++; !s.improves(list, later, cost) {
			break
		}
		if crew.WorstRisk(from, w.Dep-ready) <= slight {
			return merge(other[:0], list, later, cost, s.slack), list
		}
		if next := l.taking[k]; s.improves(list, next, cost) {
			risk := crew.Risk(from, timetable.LegID(w.Leg), w.Dep-ready)
			list, other = merge(other[:0], list, next, cost+risk, s.slack), list
		}
	}
	return list, other
}

// improves reports whether a list lacks any of some tails, with their values raised.
func (s *scout) improves(list, tails []tail, raise float64) bool {
	cheaper := 0
	for _, t := range tails {
		for cheaper < len(list) && list[cheaper].value <= t.value+raise {
			cheaper++
		}
		if !beaten(list[:cheaper], t.used.mark(s.slack)) {
			return true
		}
	}
	return false
}

// restWarily returns the least value of the later duties and the risk of the rest before them, for a
// crew that rests after node j until the departure after or later.
func (s *scout) restWarily(l *stage, j, after int32) float64 {
	n, best := s.job.net, math.Inf(1)
	v := &n.Nodes[j]
	restGap, _ := n.Book.RestGaps()
	for f := after; l.onward[f] < best; f = n.Nodes[f].Next {
		if w := &n.Nodes[f]; l.opened[f] < best {
			best = min(best, l.opened[f]+s.job.crew.Risk(timetable.LegID(v.Leg), timetable.LegID(w.Leg), w.Dep-v.Arr-restGap))
		}
	}
	return best
}
