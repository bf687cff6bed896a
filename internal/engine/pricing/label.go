package pricing

import "github.com/crewpair/crewpair/internal/rulebook"

// A label is a pairing under way, at the end of a duty.
type label struct {
	// The two sums, with the least cost of the rest that follows. They still lack the price of the time
	// of the last release.
	paid, away float64
	odd        cutSet
	start      minutes // the first report
	duty       *duty   // or nil before the first
	first      int32   // the node where duty starts
	parent     int32   // in the search's trail, or −1
	rulebook.Trip
}

func (l *label) release() minutes { return l.start + l.Time(rulebook.Away) }

// What a unit of [Options.Blur] forgives, in minutes. The time-away sum of a credit cost varies far
// more between pairings than the paid sum, and the start more still.
const blurCost, blurAwayOfCredit, blurStart = 2, 40, 600

// mostBlur bounds the blur of pairings. Only a scout gains by more.
const mostBlur = 1

// A blur is what a label is forgiven, so that one which nearly beats another does.
type blur struct {
	paid, away float64
	time       minutes
}

func newBlur(units float64, credit bool) blur {
	units = min(units, mostBlur)
	b := blur{units * blurCost, units * blurCost, minutes(units * blurStart)}
	if credit {
		b.away += units * blurAwayOfCredit
	}
	return b
}

// insert adds a label to the set at node f, in which none beats another.
func (s *search) insert(set []label, l *label, f int32) []label {
	now := s.net.Nodes[f].Dep
	for i := range set {
		if p := &set[i]; p.away <= l.away+s.blur.away && p.paid <= l.paid+s.blur.paid && s.beats(p, l, now, &s.blur) {
			return set
		}
	}
	kept := 0
	for i := range set {
		if p := &set[i]; l.away <= p.away && l.paid <= p.paid && s.beats(l, p, now, &blur{}) {
			continue
		}
		if kept != i {
			set[kept] = set[i]
		}
		kept++
	}
	set = set[:kept]
	if kept < s.opts.Labels || s.opts.Labels == 0 {
		return append(set, *l)
	}
	worst, value := -1, s.estimate(l, f)
	for i := range set {
		if e := s.estimate(&set[i], f); e > value {
			worst, value = i, e
		}
	}
	if worst >= 0 {
		set[worst] = *l
	}
	return set
}

// beats reports whether p can go on in every way that q can, at no more cost. Both rest until now or later.
func (s *search) beats(p, q *label, now minutes, forgiven *blur) bool {
	if s.watchesStart && p.start+forgiven.time < q.start {
		return false
	}
	handicap := s.set.job.tolls.sum(p.odd.without(q.odd), now, now)
	now -= s.longestBriefing
	handicap += s.crew.TripHandicap(&p.Trip, &q.Trip, now-p.release(), now-q.release(), forgiven.time)
	return p.away+handicap <= q.away+forgiven.away && p.paid+handicap <= q.paid+forgiven.paid
}
