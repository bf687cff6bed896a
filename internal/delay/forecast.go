package delay

import (
	"math"

	"github.com/crewpair/crewpair/timetable"
)

// Simple is the forecast without a history. Every leg leaves on time. One in three arrives late, by
// a time that is exponentially distributed, and the mean over all legs is Mean.
type Simple struct{ Mean minutes }

const (
	lateOneIn = 3
	// negligibleFrom is the multiple of a late leg's mean delay from which a slack counts as safe.
	negligibleFrom = 10
)

// Late returns the expected lateness of a crew that has so much slack.
func (s Simple) Late(from, _ timetable.LegID, slack minutes) float64 { return s.Worst(from, slack) }

// Worst is the same as Late.
func (s Simple) Worst(_ timetable.LegID, slack minutes) float64 {
	if slack >= negligibleFrom*lateOneIn*s.Mean {
		return 0
	}
	return float64(s.Mean) * math.Exp(-float64(slack)/float64(lateOneIn*s.Mean))
}

// knots are the delays on which a learned distribution has its weight. A delay between two is shared
// by both so that its mean is kept, and a longer one than the last counts as that.
var knots = [...]minutes{0, 2, 5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, longestKnot}

const (
	longestKnot = 600
	bands       = len(knots) - 1
)

// A survival holds the chance of passing each knot but the last.
type survival [bands]float32

// bandOf holds the band from knots[band] up to the next in which each delay lies.
var bandOf = func() (of [longestKnot]uint8) {
	for band := range bands {
		for delay := knots[band]; delay < knots[band+1]; delay++ {
			of[delay] = uint8(band)
		}
	}
	return of
}()

// An arrival is the distribution of a leg's delay of arrival.
type arrival struct {
	passes survival
	excess [bands]float32 // the expected minutes beyond each band's end
}

func newArrival(passes survival) arrival {
	a := arrival{passes: passes}
	for band := bands - 1; band > 0; band-- {
		a.excess[band-1] = a.excess[band] + passes[band]*float32(knots[band+1]-knots[band])
	}
	return a
}

// beyond returns the expected part of the delay that exceeds a slack.
func (a *arrival) beyond(slack minutes) float64 {
	if slack >= longestKnot {
		return 0
	}
	band := bandOf[max(0, slack)]
	return float64(a.excess[band]) + float64(a.passes[band])*float64(knots[band+1]-slack)
}

// A departure is the distribution of a leg's delay of departure, cut down to a few cases because
// the search asks for it so often.
type departure [len(caseEnds)]struct {
	chance float32
	delay  int32
}

// caseEnds are the knots after those that each case stands for: up to 5m, 30m, 90m, and longer.
var caseEnds = [...]int{3, 7, 10, len(knots)}

func newDeparture(passes survival) (d departure) {
	knot, reaches := 0, float32(1)
	for i, end := range caseEnds {
		var sum float32
		for ; knot < end; knot++ {
			var goesOn float32
			if knot < bands {
				goesOn = passes[knot]
			}
			d[i].chance, sum = d[i].chance+reaches-goesOn, sum+(reaches-goesOn)*float32(knots[knot])
			reaches = goesOn
		}
		if d[i].chance > 0 {
			d[i].delay = int32(math.Round(float64(sum / d[i].chance)))
		}
	}
	return d
}

// Learned is the forecast that a history gives for the legs of one timetable.
type Learned struct {
	tt         *timetable.Timetable
	arrivals   []arrival
	departures []departure
	near       []departure // for a crew that has just come in late
}

// Late returns the expected lateness of a crew that has so much slack between two legs.
func (f *Learned) Late(from, to timetable.LegID, slack minutes) (late float64) {
	gap := f.tt.Legs[to].Dep - f.tt.Legs[from].Arr
	if period := f.tt.Period; period > 0 && (gap < 0 || gap >= period) {
		gap = gap.Mod(period)
	}
	a, near, nearness := &f.arrivals[from], &f.near[to], nearness(gap)
	for i, c := range &f.departures[to] {
		late += (float64(c.chance) + nearness*float64(near[i].chance-c.chance)) * a.beyond(slack+minutes(c.delay))
	}
	return min(late, a.beyond(slack))
}

// Worst is Late for a next leg that always leaves on time.
func (f *Learned) Worst(from timetable.LegID, slack minutes) float64 {
	return f.arrivals[from].beyond(slack)
}
