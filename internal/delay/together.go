package delay

import (
	"cmp"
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

// A relief compares what crews would have been late at a station with what independent delays foretell.
type relief struct{ actual, foretold float64 }

// part returns the part of the foretold lateness that is spared, leaning to a wider one where little is known.
func (r relief) part(wider float64) float64 {
	const doubt = 3000 // late minutes
	return max(0, (r.foretold-r.actual+doubt*wider)/(r.foretold+doubt))
}

// reliefs returns that part for each group of a destination, and for all. It tries some connections of
// each flown leg to other vehicles, so it finds none if the history names no vehicles. f forecasts the flown legs.
func reliefs(history []flown, f *Learned) (byDestination map[int32]float64, usual float64) {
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
	var all relief
	tallies := map[int32]relief{}
	for i, h := range history {
		timeline, tally := leaving[place{h.record, h.leg.To}], tallies[h.groups[destination]]
		for gap := minutes(connection); h.leg.Vehicle != 0; gap += stride {
			k, _ := slices.BinarySearchFunc(timeline, h.leg.Arr+gap, byTime)
			if k == len(timeline) || history[timeline[k]].leg.Dep > h.leg.Arr+together {
				break
			}
			next := &history[timeline[k]]
			if gap = next.leg.Dep - h.leg.Arr; next.leg.Vehicle != h.leg.Vehicle {
				slack := gap - connection
				actual := float64(max(0, min(h.Arr, longestKnot)-slack-max(0, next.Dep)))
				foretold := f.apart(timetable.LegID(i), timeline[k], slack)
				tally, all = relief{tally.actual + actual, tally.foretold + foretold}, relief{all.actual + actual, all.foretold + foretold}
			}
		}
		tallies[h.groups[destination]] = tally
	}
	byDestination, usual = map[int32]float64{}, all.part(0)
	for station, tally := range tallies {
		byDestination[station] = tally.part(usual)
	}
	return byDestination, usual
}
