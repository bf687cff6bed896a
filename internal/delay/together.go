package delay

import (
	"cmp"
	"math"
	"slices"

	"github.com/crewpair/crewpair/timetable"
)

// What delays a leg into a station often delays those that leave it too, so a crew misses less than
// independent delays would make it. That holds in full up to a gap of together, and is gone at twice that.
const together = 4 * timetable.Hour

// nearness returns how much of it holds for a gap.
func nearness(gap minutes) float64 { return min(max(2-float64(gap)/float64(together), 0), 1) }

// A flown is a leg of the history, whose delay of arrival is recorded.
type flown struct {
	timetable.Delay
	leg    *timetable.Leg
	groups groups
	record int
}

// A sympathy says how much likelier each longer case of a departure's delay is when a crew comes in late
// for it: by a factor of tilt to this power. So a punctual leg stays punctual, and a late one gets later.
type sympathy float64

const tilt, mostSympathy = 1.4, 6

// step returns that factor.
func (s sympathy) step() float32 { return float32(math.Pow(tilt, float64(s))) }

// tilted returns a departure's distribution for a crew that comes in late, by a sympathy's step.
func (d departure) tilted(step float32) departure {
	factor, total := float32(1), float32(0)
	for i := range d {
		d[i].chance *= factor
		total, factor = total+d[i].chance, factor*step
	}
	for i := range d {
		d[i].chance /= total
	}
	return d
}

// A trial compares by how much crews would have been late with what each whole sympathy foretells.
type trial struct {
	actual   float64
	foretold [mostSympathy + 1]float64
}

// foretell notes the lateness of one connection under the step of each whole sympathy.
func (t *trial) foretell(a *arrival, d *departure, slack minutes, steps []float32) {
	var late [len(d)]float64
	for i, c := range d {
		late[i] = a.beyond(slack + minutes(c.delay))
	}
	for s, step := range steps {
		for i, c := range d.tilted(step) {
			t.foretold[s] += float64(c.chance) * late[i]
		}
	}
}

func (t *trial) add(other *trial) {
	t.actual += other.actual
	for s, late := range other.foretold {
		t.foretold[s] += late
	}
}

// fit returns the sympathy that foretells the actual lateness, leaning to a wider one where little is known.
func (t *trial) fit(wider sympathy) sympathy {
	const doubt = 3000 // late minutes
	own := 0.0
	for s := range mostSympathy {
		if above, below := t.foretold[s], t.foretold[s+1]; above > below {
			own += min(max((above-t.actual)/(above-below), 0), 1)
		}
	}
	return sympathy((own*t.foretold[0] + float64(wider)*doubt) / (t.foretold[0] + doubt))
}

// sympathies returns one for each group of an origin, and one for all. It tries some connections of each
// flown leg to other vehicles, so it finds none if the history names no vehicles.
func sympathies(history []flown, arrivals []arrival, departures []departure) (byOrigin map[int32]sympathy, usual sympathy) {
	const connection, stride = 30, timetable.Hour
	type place struct {
		record  int
		station timetable.StationID
	}
	leaving := map[place][]timetable.LegID{}
	for i, h := range history {
		if at := (place{h.record, h.leg.From}); h.HasDep && h.leg.Vehicle != 0 {
			leaving[at] = append(leaving[at], timetable.LegID(i))
		}
	}
	byTime := func(i timetable.LegID, at minutes) int { return cmp.Compare(history[i].leg.Dep, at) }
	for _, timeline := range leaving {
		slices.SortStableFunc(timeline, func(i, j timetable.LegID) int { return byTime(i, history[j].leg.Dep) })
	}
	var steps [mostSympathy + 1]float32
	for s := range steps {
		steps[s] = sympathy(s).step()
	}
	var all trial
	trials := map[int32]*trial{}
	for i, h := range history {
		timeline := leaving[place{h.record, h.leg.To}]
		for gap := minutes(connection); h.leg.Vehicle != 0; gap += stride {
			k, _ := slices.BinarySearchFunc(timeline, h.leg.Arr+gap, byTime)
			if k == len(timeline) || history[timeline[k]].leg.Dep > h.leg.Arr+together {
				break
			}
			next := &history[timeline[k]]
			if gap = next.leg.Dep - h.leg.Arr; next.leg.Vehicle == h.leg.Vehicle {
				continue
			}
			slack, station := gap-connection, next.groups[origin]
			one := trial{actual: float64(max(0, min(h.Arr, longestKnot)-slack-max(0, next.Dep)))}
			one.foretell(&arrivals[i], &departures[timeline[k]], slack, steps[:])
			if all.add(&one); trials[station] == nil {
				trials[station] = new(trial)
			}
			trials[station].add(&one)
		}
	}
	byOrigin, usual = map[int32]sympathy{}, all.fit(0)
	for station, t := range trials {
		byOrigin[station] = t.fit(usual)
	}
	return byOrigin, usual
}
