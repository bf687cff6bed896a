package recouple

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/plan"
	"github.com/crewpair/crewpair/internal/engine/relax"
	"github.com/crewpair/crewpair/pairing"
)

// A trader makes the trades of one group. It reads and writes only the links and tours of that.
type trader struct {
	*Plan
	Climate
	tariff
	random *rand.Rand
	sides  []float64 // the group's part of the sums of the shares and caps
	spent  float64

	old     []*tour
	joined  ring
	parts   [2]ring
	options []option
	made    []made
	trial   []float64
}

// An option is what to do with the joined ring: to part it by a trade between two links, or not if they are the same.
type option struct {
	i, j     int
	estimate float64
}

// A made is a pairing that an option would make.
type made struct {
	*tour // nil if the crew would only ride
	first int32
	links []link
}

// draw tries to give the crew of a stop another next one.
func (t *trader) draw(a int32) {
	if t.tours[a] == nil {
		return
	}
	b := t.partner(a)
	if b < 0 || b == a || t.tours[b] == nil || t.tours[a].fleet != t.tours[b].fleet {
		return
	}
	first, second := t.link(a, t.out[b].to), t.link(b, t.out[a].to)
	if first.base == noBase && first.wait == endless || second.base == noBase && second.wait == endless {
		return
	}
	t.old, t.options = append(t.old[:0], t.tours[a]), t.options[:0]
	if t.tours[b] != t.tours[a] {
		t.old = append(t.old, t.tours[b])
	}
	bearable, unseen := t.Temperature*t.random.ExpFloat64(), 0.0
	limit := bearable
	for _, o := range t.old {
		limit, unseen = limit+t.end, unseen+o.unseen
		for s := o.first; s != o.last; s = t.out[s].to {
			limit += t.going(&t.out[s])
		}
	}
	if t.sparing = false; unseen > plan.CostEpsilon {
		limit, t.sparing = limit+unseen*t.random.Float64(), t.random.IntN(2) == 0
	}
	t.joined = t.round(t.joined[:0], a)
	if len(t.old) == 1 {
		t.joined = append(t.joined, t.out[a])
		t.offer(slices.IndexFunc(t.joined, func(l link) bool { return l.from == b }), len(t.joined)-1, limit)
	} else {
		middle := len(t.joined)
		t.joined = append(t.round(append(t.joined, first), b), second)
		t.offerAll(middle, limit)
	}
	slices.SortStableFunc(t.options, func(o, q option) int { return cmp.Compare(o.estimate, q.estimate) })
	for _, o := range t.options {
		if t.try(o, bearable) {
			return
		}
	}
}

// partner draws a stop of the same group with which another may trade, or −1. Most arrive at about the
// same time, or lead to one that leaves at about the same time or is the next of the vehicle.
func (t *trader) partner(a int32) int32 {
	const reaches = 6 // from 2 places along a timeline, each twice the last
	legs := t.book.Timetable.Legs
	near := func(timeline []int32, place int32) int32 {
		reach := 2 << t.random.IntN(reaches)
		k := int(place) + (1+t.random.IntN(reach))*(2*t.random.IntN(2)-1)
		return timeline[(k%len(timeline)+len(timeline))%len(timeline)]
	}
	next := t.stops[a].nextOnItsVehicle
	switch kind := t.random.IntN(4); {
	case kind == 0 && next >= 0 && next != t.out[a].to:
	case kind%2 == 0:
		next = near(t.leaving[legs[t.stops[t.out[a].to].leg].From], t.stops[t.out[a].to].leaves)
	default:
		if b := near(t.arriving[t.out[a].station], t.stops[a].arrives); t.groups[b] == t.groups[a] {
			return b
		}
		return -1
	}
	if t.groups[next] != t.groups[a] {
		return -1
	}
	return t.before[next]
}

// round appends the links of a stop's ring that follow its own.
func (t *trader) round(r ring, stop int32) ring {
	for s := t.out[stop].to; s != stop; s = t.out[s].to {
		r = append(r, t.out[s])
	}
	return r
}

// offerAll offers the joined ring whole, and parted in every way but that by which it was joined.
func (t *trader) offerAll(middle int, limit float64) {
	t.offer(0, 0, limit)
	for j := range t.joined {
		for i := range j {
			if t.joined[i].station == t.joined[j].station && (i != middle || j != len(t.joined)-1) {
				t.offer(i, j, limit)
			}
		}
	}
}

func (t *trader) offer(i, j int, limit float64) {
	o := option{i: i, j: j}
	for _, r := range t.rings(o) {
		o.estimate += t.estimate(r)
	}
	if o.estimate <= limit {
		t.options = append(t.options, o)
	}
}

// rings returns those of an option. They hold until the next call.
func (t *trader) rings(o option) []ring {
	r := t.joined
	if o.i == o.j {
		t.parts[0] = append(t.parts[0][:0], r...)
		return t.parts[:1]
	}
	t.parts[0] = append(append(t.parts[0][:0], r[o.i+1:o.j]...), t.link(r[o.j].from, r[o.i].to))
	t.parts[1] = append(append(append(t.parts[1][:0], r[o.j+1:]...), r[:o.i]...), t.link(r[o.i].from, r[o.j].to))
	return t.parts[:]
}

// try takes an option if its pairings are legal and lose no more than is bearable.
func (t *trader) try(o option, bearable float64) bool {
	t.made = t.made[:0]
	for _, r := range t.rings(o) {
		last := r.longest()
		base := r[last].base
		r = append(slices.Clone(r[last+1:]), r[:last+1]...)
		for start, k := 0, 0; k < len(r); k++ {
			if k < len(r)-1 && !t.ends(&r[k], base) {
				continue
			}
			if !t.make(r[start].from, r[start:k]) {
				return false
			}
			start = k + 1
		}
	}
	var dearer, later float64
	t.trial = append(t.trial[:0], t.sides...)
	count := func(one *tour, times float64) {
		dearer, later = dearer+times*one.Cost, later+times*one.late
		t.sided.Sides.Add(t.trial, one.Column, times)
	}
	for _, one := range t.old {
		count(one, -1)
	}
	for _, m := range t.made {
		if m.tour != nil {
			count(m.tour, 1)
		}
	}
	if dearer+t.Weight*later > bearable || dearer > max(0, t.Room-t.spent) ||
		relax.Excess(t.trial) > max(relax.Excess(t.sides), plan.SideEpsilon) {
		return false
	}
	t.spent, t.sides, t.trial = t.spent+dearer, t.trial, t.sides
	for _, m := range t.made {
		if m.tour != nil {
			t.install(m.tour, m.links)
			continue
		}
		t.tours[m.first] = nil
		for _, l := range m.links {
			t.tours[l.to] = nil
		}
	}
	return true
}

// make notes the pairing that starts with a stop and goes some links, and reports whether it is legal.
func (t *trader) make(first int32, links []link) bool {
	steps := append(make([]pairing.Step, 0, len(links)+1), pairing.Step{Leg: t.stops[first].leg, Deadhead: t.stops[first].deadhead})
	for _, l := range links {
		steps = append(steps, pairing.Step{Leg: t.stops[l.to].leg, Deadhead: t.stops[l.to].deadhead, Wait: l.wait})
	}
	m := made{first: first, links: links}
	if slices.ContainsFunc(steps, func(s pairing.Step) bool { return !s.Deadhead }) {
		c := t.model.NewColumn(pairing.Pairing{Steps: steps})
		if c == nil {
			return false
		}
		m.tour = t.newTour(c, first, links)
	}
	t.made = append(t.made, m)
	return true
}
