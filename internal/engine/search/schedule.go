package search

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/crewpair/crewpair/internal/engine/proof"
	"github.com/crewpair/crewpair/internal/engine/relax"
)

// A task is a piece of the search that runs beside others.
type task struct {
	done    chan proof.Finding
	shape   int // of a window, or one of the kinds below
	planner *planner
	due     int // when it should end, by the search's clock
}

// The kinds of task that are not windows.
const (
	wholeDive = -1 - iota
	freshStart
	branching
	bounding
)

// A search hands out tasks and takes their findings, and the prover's, in a fixed order.
type search struct {
	*run
	ctx    context.Context
	group  sync.WaitGroup
	random *rand.Rand

	// Tasks are taken in the order in which they should end, so that a long one does not hold up the
	// others. The clock counts the work of one task.
	queue     []task
	clock     int
	idle      []*planner
	started   int
	shapes    *bandit
	diveDue   bool
	divedFrom float64 // the guide's value at the last dive through the whole problem
	dives     int
	diveWork  int // spent on such dives, where one that gained nothing counts more
	lastDive  int // the work of the last

	reports    chan proof.Finding // nil once the prover has ended
	heard      chan struct{}      // lets the prover go on after a close finding
	dived      func()             // lets the prover go on
	proved     bool               // its bound has been close to its value
	settled    bool               // its point will hardly change any more
	proverWork int
	work       int // of the tasks taken

	attempt     attempt
	windows     int
	improvedAt  int // the windows taken when the plan last improved
	coveredAt   int // likewise, for its coverage
	challenges  challenges
	boundedWith int // the uncovered legs for which a bound was last sought
}

// The tasks under way at once. Their number follows the problem, not the machine, since it changes
// which plan each task sees.
const legsPerTask, fewestTasks, mostTasks = 400, 3, 12

// reportsAhead is how many reports the prover may be ahead of the search.
const reportsAhead = 8

// search runs the prover from a state, and the search beside it.
func (r *run) search(parent context.Context, start relax.State) {
	if r.optimal() || len(start.Rows) == 0 || parent.Err() != nil {
		return
	}
	ctx, cancel := context.WithCancel(parent)
	s := &search{
		run: r, ctx: ctx, random: rand.New(rand.NewPCG(r.opts.Seed, 0)), shapes: newBandit(len(start.Rows), r.attempts()),
		reports: make(chan proof.Finding, reportsAhead),
		heard:   make(chan struct{}, 1), challenges: challenges{budget: firstChallenge},
	}
	for range min(max(r.Legs/legsPerTask, fewestTasks), mostTasks) {
		s.idle = append(s.idle, newPlanner(r.Problem, false))
	}
	s.startProver(start)
	for !s.finished() {
		s.step()
	}
	cancel()
	if parent.Err() != nil {
		s.salvage()
	}
	s.group.Wait()
}

func (s *search) startProver(start relax.State) {
	reports := s.reports
	report := func(f proof.Finding) {
		select {
		case reports <- f:
		case <-s.ctx.Done():
		}
		if f.Close {
			select {
			case <-s.heard:
			case <-s.ctx.Done():
			}
		}
	}
	wanted, known := 0.0, make(chan struct{})
	s.dived = sync.OnceFunc(func() {
		wanted = s.wantedBound()
		close(known)
	})
	dived := func() float64 {
		select {
		case <-known:
			return wanted
		case <-s.ctx.Done():
			return math.Inf(1)
		}
	}
	s.group.Go(func() {
		defer close(reports)
		proof.Prove(s.ctx, s.Problem, start, s.cover, s.firstAim(), report, dived)
	})
}

// The search has stalled after this many windows without gain: a number for each leg, or a multiple
// of those that it took to get there, whichever is more.
const (
	patiencePerLeg = 2
	patienceFactor = 2
	leastPatience  = 100
)

// stalled reports whether the windows have long brought nothing.
func (s *search) stalled() bool {
	return s.windows-s.improvedAt > max(patiencePerLeg*s.Legs, patienceFactor*s.improvedAt, leastPatience)
}

// stuck reports whether the prover has ended as well.
func (s *search) stuck() bool { return s.reports == nil && s.stalled() }

func (s *search) finished() bool {
	s.coverSettled = s.windows-s.coveredAt > leastPatience
	return s.ctx.Err() != nil || s.optimal() || s.gapReached() || s.stuck() && s.challenges.spent
}

// step takes one finding: the prover's if it is behind the search in work, or else the next task's.
func (s *search) step() {
	behind := s.reports != nil && (s.guide == nil || s.proverWork <= s.work && s.work > 0)
	if s.guide != nil && (!behind || !s.lacksOnlyProof()) {
		s.fill()
	}
	if behind {
		s.takeReport()
	} else {
		s.takeTask()
	}
}

// lacksOnlyProof reports whether the plan is near enough to the relaxation for a bound to end the run.
func (s *search) lacksOnlyProof() bool {
	return !s.proved && s.wantedBound() < s.LockedCost()+s.guide.Status.Value-s.guide.Penalty*s.guide.Uncovered()
}

func (s *search) takeReport() {
	f, open := <-s.reports
	if !open {
		s.reports = nil
	}
	s.take(f)
	s.diveDue, s.settled = s.diveDue || f.Dive, f.Fine || !open
	if s.proved = s.proved || f.Close; f.Close && s.Spliced {
		s.proverWork = max(s.proverWork, s.work) // a long dive gives the prover no claim on what follows
	}
	if s.started > 0 {
		s.proverWork += f.Work
	}
	if !f.Close {
		return
	}
	// Cuts, and still more the last digits of the bound, can wait while the plan is far from it.
	wideGap, slower := 2.5e-3, 3
	if f.Fine {
		wideGap, slower = 3e-4, 7
	}
	if s.best != nil && s.best.Cost > (1+wideGap)*s.bound() && !s.stalled() {
		s.proverWork += slower * f.Work
	}
	select {
	case s.heard <- struct{}{}:
	default: // the run is over
	}
}

func (s *search) takeTask() {
	t := s.queue[0]
	s.queue, s.idle, s.clock = s.queue[1:], append(s.idle, t.planner), t.due
	f, before := <-t.done, s.current.Score()
	s.work += f.Work + 1
	if t.shape == freshStart {
		s.startAfresh()
	}
	if s.take(f) {
		if s.attempt.note(s.work, s.gap()); !s.behind() {
			s.improvedAt = s.windows
		}
	}
	s.dived()
	after := s.current.Score()
	if after.Deficit < before.Deficit && !s.behind() {
		s.coveredAt = s.windows
	}
	switch t.shape {
	case bounding:
	case freshStart:
		s.lastDive = f.Work
	case branching:
		s.challenges.ended(f)
	case wholeDive:
		s.diveWork, s.lastDive, s.attempt.gainedAt = s.diveWork+f.Work, f.Work, s.work
		if !after.Beats(before) {
			s.diveWork += 2 * f.Work
		}
	default:
		s.windows++
		s.shapes.reward(t.shape, max(0, before.Cost-after.Cost+s.guide.Penalty*(before.Deficit-after.Deficit)), f.Work)
	}
}

// fill starts tasks until the queue is full. The first dive runs alone, since there is little to
// gain from the plan before it.
func (s *search) fill() {
	for len(s.idle) > 0 && (s.work > 0 || s.started == 0) && (!s.attempt.ending || len(s.queue) < tasksBetweenAttempts) {
		t := task{done: make(chan proof.Finding, 1), planner: s.idle[0]}
		var do func() proof.Finding
		do, t.shape = s.nextTask(t.planner)
		s.group.Go(func() { t.done <- do() })
		t.due = s.clock + s.likelyWork(t.shape)
		s.queue, s.idle = append(s.queue, t), s.idle[1:]
		slices.SortStableFunc(s.queue, func(a, b task) int { return cmp.Compare(a.due, b.due) })
		s.started++
	}
}

func (s *search) likelyWork(shape int) int {
	switch {
	case s.Legs < legsPerTask: // no task is long
		return 0
	case shape == wholeDive || shape == freshStart || shape == bounding:
		return s.lastDive
	case shape == branching:
		return s.challenges.work
	default:
		return int(s.shapes.arms[shape].meanWork)
	}
}

// salvage takes whatever the tasks and the prover have when the run is cut short.
func (s *search) salvage() {
	for _, t := range s.queue {
		s.take(<-t.done)
	}
	for s.reports != nil {
		f, open := <-s.reports
		if !open {
			return
		}
		s.take(f)
	}
}
