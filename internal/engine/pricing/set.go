package pricing

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/rulebook"
	"github.com/crewpair/crewpair/timetable"
)

// A duty is a legal run of legs, priced. A pairing's reduced cost is the larger of two sums, each
// with a price on its time away: that of paid over its duties, and that of net.
type duty struct {
	paid, net float64
	release   minutes
	odd       cutSet
	barred    kindSet // the kinds of crew that may not work it, if it is from a stock
	last      int32   // the node of its last leg
	after     int32   // the first departure that the next duty can take
	dest      timetable.StationID
	offset    int32 // of its steps in the chunk
	size      int32
	travelled bool // it reports at the base and travels to its first leg, so it can only open a pairing
}

// chunkSize is the number of first legs whose duties are built as one task.
const chunkSize = 64

// A dutyChunk holds the duties from chunkSize consecutive nodes.
type dutyChunk struct {
	duties []duty
	states []rulebook.Duty // by duty
	steps  []network.Step
	start  [chunkSize + 1]int32
	work   int

	// The first legs for which there was no effort left, as bits, and a figure of at most 0 below all their shifts.
	unfinished uint64
	floor      float64
}

func (c *dutyChunk) reset() {
	*c = dutyChunk{duties: c.duties[:0], states: c.states[:0], steps: c.steps[:0]}
}

// copy makes c equal to another chunk. Were they swapped, every chunk would end as large as the largest.
func (c *dutyChunk) copy(from *dutyChunk) {
	c.duties, c.states, c.steps = append(c.duties[:0], from.duties...), append(c.states[:0], from.states...), append(c.steps[:0], from.steps...)
	c.start, c.work, c.unfinished, c.floor = from.start, from.work, from.unfinished, from.floor
}

// A dutySet holds the duties from the nodes of the first period. Those of a later period are the
// same, shifted.
type dutySet struct {
	chunks []dutyChunk
	work   int

	job      dutyJob
	builders []dutyBuilder
	scout    scout
	outlook  outlook
}

func (s *dutySet) from(f int32) []duty {
	c := &s.chunks[f/chunkSize]
	return c.duties[c.start[f%chunkSize]:c.start[f%chunkSize+1]]
}

// state returns what the rules know of the duty from(f)[i].
func (s *dutySet) state(f int32, i int) *rulebook.Duty {
	c := &s.chunks[f/chunkSize]
	return &c.states[int(c.start[f%chunkSize])+i]
}

func (s *dutySet) steps(f int32, d *duty) []network.Step {
	return s.chunks[f/chunkSize].steps[d.offset : d.offset+d.size]
}

// A dutyJob says which duties to build.
type dutyJob struct {
	Options
	ctx  context.Context
	net  *network.Network
	crew *rulebook.Crew

	limits   *network.Limits
	price    []float64 // by leg
	dayPrice []float64 // by the book's day, for a duty that counts on it; nil for none
	tolls    *tolls
	stock    *stock // if not nil, the duties are taken from it

	// With levels above zero, a scout looks so many duties ahead, and only the duties are built that can
	// be in a pairing of this crew whose reduced cost is below the threshold.
	levels int
	below  float64
	gauge  *rulebook.Gauge // if not nil, an outlook does that in place of a scout
	share  int             // the most work for the shifts from one first leg, or 0
	again  bool            // only the unfinished first legs are searched

	// If every is positive, a duty gives way only to one that operates the same legs, and building
	// stops at about so many labels for each first leg.
	every int
}

// toll returns what the caps charge for a duty that starts with a leg.
func (job *dutyJob) toll(leg int32) float64 {
	if job.dayPrice == nil {
		return 0
	}
	if day := job.net.Book.Caps.Day(job.crew.Base, timetable.LegID(leg)); day >= 0 && day < len(job.dayPrice) {
		return -job.dayPrice[day]
	}
	return 0
}

// build fills the set, and reports whether it holds all that the job asks for.
func (s *dutySet) build(job dutyJob, workers int) bool {
	if s.job = job; job.levels > 0 && !s.scout.lookBack(&s.job) {
		return false
	}
	if job.gauge != nil && !s.outlook.lookBack(&s.job) {
		return false
	}
	return s.rebuild(workers)
}

// rebuild is build for the job and the scout at hand.
func (s *dutySet) rebuild(workers int) bool {
	s.work = 0
	chunks := (int(s.job.net.First) + chunkSize - 1) / chunkSize
	s.chunks = slices.Grow(s.chunks[:0], chunks)[:chunks]
	for k := range s.chunks {
		s.chunks[k].reset()
	}
	for len(s.builders) < workers {
		s.builders = append(s.builders, dutyBuilder{})
	}
	if s.job.gauge != nil {
		return s.buildShifts(workers)
	}
	if s.job.stock != nil {
		each(workers, chunks, func(_, k int) { s.chunks[k].unstock(&s.job, int32(k)) })
		s.work = s.size()
		return true
	}
	if s.job.levels == 0 {
		return s.extend(nil, workers)
	}
	s.scout.open()
	for i := range s.scout.stages {
		st := &s.scout.stages[i]
		if !slices.ContainsFunc(st.before, func(value float64) bool { return value < math.Inf(1) }) {
			continue
		}
		if !s.extend(st, workers) {
			return false
		}
		s.scout.goOn(st, s)
	}
	s.work, s.scout.work = s.work+s.scout.work, 0
	return true
}

// extend adds to every chunk: all duties, or those that a scout expects much of at a stage.
func (s *dutySet) extend(at *stage, workers int) bool {
	var short atomic.Bool
	each(workers, len(s.chunks), func(worker, k int) {
		if short.Load() || s.job.ctx.Err() != nil || !s.builders[worker].fill(&s.chunks[k], int32(k), s, at) {
			short.Store(true)
		}
	})
	for k := range s.chunks {
		s.work += labelWork * s.chunks[k].work
	}
	return !short.Load()
}

// addTolls makes s a view of a set that was built without the caps' tolls, with those of a job. They
// depend on a duty's first leg alone, so the same duties are worth keeping.
func (s *dutySet) addTolls(plain *dutySet, job dutyJob) {
	s.job = job
	s.chunks = slices.Grow(s.chunks[:0], len(plain.chunks))[:len(plain.chunks)]
	for k, c := range plain.chunks {
		c.duties = append(s.chunks[k].duties[:0], c.duties...)
		s.chunks[k] = c
	}
	for f := range job.net.First {
		toll, duties := job.toll(job.net.Nodes[f].Leg), s.from(f)
		for i := range duties {
			duties[i].paid += toll
			duties[i].net += toll
		}
	}
}

// size returns the number of duties.
func (s *dutySet) size() (duties int) {
	for k := range s.chunks {
		duties += len(s.chunks[k].duties)
	}
	return duties
}

// floor returns the least floor of the chunks.
func (s *dutySet) floor() (least float64) {
	for k := range s.chunks {
		least = min(least, s.chunks[k].floor)
	}
	return least
}
