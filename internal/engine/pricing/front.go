package pricing

import (
	"math"
	"slices"
)

// sums are the two of which a credit cost is the larger: the pay, and the time away.
type sums struct{ paid, away float64 }

func (s sums) plus(t sums) sums { return sums{s.paid + t.paid, s.away + t.away} }

// lower makes s the least of itself and t, in each sum.
func (s *sums) lower(t sums) {
	if t.paid < s.paid {
		s.paid = t.paid
	}
	if t.away < s.away {
		s.away = t.away
	}
}

// A front holds the sums of some ways home, of which none beats another: paid rises and away falls.
type front []sums

// least returns the least reduced cost of a pairing that has these sums so far.
func (f front) least(sofar sums) float64 {
	best := math.Inf(1)
	for _, t := range f {
		t = t.plus(sofar)
		if t.away <= t.paid {
			return min(best, t.paid)
		}
		best = t.away
	}
	return best
}

// reaches reports whether some way has both sums below those of room.
func (f front) reaches(room sums) bool {
	for _, t := range f {
		if t.paid >= room.paid {
			return false
		}
		if t.away < room.away {
			return true
		}
	}
	return false
}

// add adds the ways of another front, raised, that stay below room and that none here comes within slack of beating.
func (f front) add(other front, raise, room, slack sums) front {
	at := 0 // the first with a higher paid than the way at hand
	for _, t := range other {
		if t = t.plus(raise); t.paid >= room.paid {
			break
		}
		if t.away >= room.away {
			continue
		}
		for at < len(f) && f[at].paid <= t.paid+slack.paid {
			at++
		}
		if at > 0 && f[at-1].away <= t.away+slack.away {
			continue
		}
		for at > 0 && f[at-1].paid >= t.paid {
			at--
		}
		beaten := at
		for beaten < len(f) && f[beaten].away >= t.away {
			beaten++
		}
		f = slices.Replace(f, at, beaten, t)
	}
	return f
}

// widestFront is the most ways that a front keeps.
const widestFront = 32

// shorten replaces neighbours by their least sums, the closest first, so that the front stays a bound.
func (f front) shorten() front {
	for len(f) > widestFront {
		at, least := 0, math.Inf(1)
		for i := range f[1:] {
			if area := (f[i+1].paid - f[i].paid) * (f[i].away - f[i+1].away); area < least {
				at, least = i, area
			}
		}
		f[at].away = f[at+1].away
		f = slices.Delete(f, at+1, at+2)
	}
	return f
}

// setOut finds the least sums with which a pairing gets to each entry, by a sweep forward in time.
func (s *search) setOut() {
	g, n, crew := &s.g, s.net, s.crew
	none, never := n.None(), sums{math.Inf(1), math.Inf(1)}
	g.sofar = resized(g.sofar, (none+1)*g.levels)
	fill(g.sofar, never)
	for f := range none {
		row, opener := g.sofar[f*g.levels:(f+1)*g.levels], never
		for k, t := range row {
			g.sofar[n.Nodes[f].Next*g.levels+int32(k)].lower(t)
		}
		if s.report(f) {
			opener = sums{s.opener.paid, s.opener.away}
		}
		if crew.IsHome(n.Nodes[f].From) {
			row[g.level(0)].lower(opener)
		}
		origin, shift, _ := n.Unshift(f)
		duties := s.set.from(origin)
		for i := range duties {
			d := &duties[i]
			if d.after+shift >= none || !crew.MayRest(d.dest) {
				continue
			}
			rest := crew.RestCost(d.dest)
			own, later := sums{d.paid + rest, d.net + rest}, g.sofar[(d.after+shift)*g.levels:]
			if d.travelled {
				later[g.level(1)].lower(opener.plus(own))
				continue
			}
			for k := 2 * g.spend; k < g.levels; k++ {
				later[k-g.spend].lower(row[k].plus(own))
			}
		}
	}
}

func (s *search) completeFronts() {
	g, n, crew := &s.g, s.net, s.crew
	none, rates, slack := n.None(), crew.Rates, sums{paidSlack * s.blur.paid, awaySlack * s.blur.away}
	g.fronts, g.ways, g.open = resized(g.fronts, (none+1)*g.levels), g.ways[:0], resized(g.open, g.levels)
	clear(g.fronts)
	var rooms [mostLevels + 1]sums
	for f := none - 1; f >= 0; f-- {
		next := n.Nodes[f].Next
		g.home[f] = g.home[next]
		for k := g.spend; k < g.levels; k++ {
			least := g.sofar[f*g.levels+k]
			rooms[k] = sums{s.below - least.paid + roundingRoom, s.below - least.away + roundingRoom}
			g.open[k] = g.open[k][:0].add(g.front(next*g.levels+k), sums{}, rooms[k], sums{})
		}
		origin, shift, delay := n.Unshift(f)
		duties := s.set.from(origin)
		for i := range duties {
			d := &duties[i]
			if d.travelled {
				continue
			}
			if crew.IsHome(d.dest) && d.last+shift < none {
				release := float64(d.release + delay)
				g.home[f] = min(g.home[f], d.release+delay)
				for k := g.spend; k < g.levels; k++ {
					g.open[k] = g.open[k].add(front{{}}, sums{d.paid + rates.Always*release, d.net + (rates.Always+rates.Away)*release}, rooms[k], slack)
				}
			}
			if after := d.after + shift; after < none && crew.MayRest(d.dest) {
				rest := crew.RestCost(d.dest)
				g.home[f] = min(g.home[f], g.home[after])
				for k := 2 * g.spend; k < g.levels; k++ { // with no duty left there is no way home
					if later := g.front(after*g.levels + k - g.spend); len(later) > 0 && later[0].paid+d.paid+rest < rooms[k].paid {
						g.open[k] = g.open[k].add(later, sums{d.paid + rest, d.net + rest}, rooms[k], slack)
					}
				}
			}
		}
		for k := g.spend; k < g.levels; k++ {
			from := int32(len(g.ways))
			g.ways = append(g.ways, g.open[k].shorten()...)
			g.fronts[f*g.levels+k] = span{from, int32(len(g.ways))}
		}
	}
	s.work += s.set.size() + len(g.ways)/2
}

// A blurred front forgives a way these parts of what a label is forgiven.
const paidSlack, awaySlack = 0.02, 0.2

// roundingRoom keeps the ways that only the order of adding would rule out.
const roundingRoom = 1e-6
