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
