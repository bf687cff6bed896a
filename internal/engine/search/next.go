package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/crewpair/crewpair/internal/engine/proof"
	"github.com/crewpair/crewpair/internal/engine/relax"
)

// worthDiving keeps the dives through the whole problem to about a third of the work, unless the
// last one started from a point so rough that it may explain much of the gap. Where the search makes
// attempts, those take the place of all dives but the first.
func (s *search) worthDiving() bool {
	if slices.ContainsFunc(s.queue, func(t task) bool { return t.shape == wholeDive }) || s.dives > 0 && s.restarts() {
		return false
	}
	return s.work >= 3*s.diveWork || math.Abs(s.guide.Status.Value-s.divedFrom) > s.gap()/5
}

// gap is by how much the current plan costs more than the relaxation.
func (s *search) gap() float64 {
	return s.current.Cost - s.LockedCost() + s.guide.Penalty*float64(s.current.Uncovered) - s.guide.Status.Value
}

// nextTask decides what to do next. The task must not read what the search changes.
func (s *search) nextTask(m *planner) (do func() proof.Finding, shape int) {
	g, random := s.guide, rand.New(rand.NewPCG(s.random.Uint64(), 0))
	if s.exhausted() {
		s.endAttempt()
		old := s.best
		return func() proof.Finding {
			return newPlanner(s.Problem, true).diveWhole(s.ctx, old, g, random, relax.Care{}, novelty)
		}, freshStart
	}
	if (s.diveDue || s.settled) && s.worthDiving() {
		// Where quick dives have left a gap, ever more careful ones follow.
		const quickDives, carePerDive, mostCare, retries = 2, 5, 30, 2
		s.dives++
		care := relax.Care{Rounds: min(carePerDive*(s.dives-quickDives), mostCare)}
		if s.Spliced && s.firstAim() <= proof.NarrowGap {
			care.Retries = retries
		}
		s.diveDue, s.divedFrom = false, g.Status.Value
		old := s.current.Clone()
		return func() proof.Finding { return newPlanner(s.Problem, true).diveWhole(s.ctx, old, g, random, care, 0) }, wholeDive
	}
	if ch := s.dueChallenge(); ch != nil {
		return func() proof.Finding { return ch.Settle(s.ctx, s.Problem) }, branching
	}
	if s.best != nil && s.coverSettled && s.best.Uncovered != s.boundedWith && float64(s.best.Uncovered) > g.Uncovered()+proof.Fraction {
		uncovered := s.best.Uncovered
		s.boundedWith = uncovered
		return func() proof.Finding { return proof.BoundWith(s.ctx, s.Problem, g, uncovered) }, bounding
	}
	shape = s.shapes.choose(s.random)
	seekCover := s.current.Uncovered > s.leastUncovered && (!s.coverSettled && random.IntN(2) == 0 || random.IntN(8) == 0)
	pl, sh := s.current.Clone(), s.shapes.arms[shape].shape
	return func() proof.Finding { return m.replan(s.ctx, chooseWindow(pl, g, sh, seekCover, random)) }, shape
}
