package search

import (
	"github.com/crewpair/crewpair/internal/engine/plan"
	"github.com/crewpair/crewpair/internal/engine/proof"
)

// An attempt is one dive through the whole problem, and the windows that improve its plan. A dive makes
// choices that reach further than any window, so an attempt that has run dry gives way to another.
type attempt struct {
	gainedAt int     // the search's work when it last gained much
	gap      float64 // by how much its plan then cost more than the relaxation, or 0
	fresh    bool    // it is not the first, which set out from a rougher point and with more care
	ending   bool    // the next one's dive is under way
}

const (
	// A gain is much if it is this part of the gap.
	much = 0.05
	// An attempt has run dry after so many dives' work without one: if it has beaten an earlier one, and if not.
	patienceAhead, patienceBehind = 2.5, 1.0
	// tasksBetweenAttempts counts the dive. More windows on the best plan would mostly be in vain.
	tasksBetweenAttempts = 2
)

func (a *attempt) note(work int, gap float64) {
	if a.gap == 0 || gap < (1-much)*a.gap {
		a.gainedAt, a.gap = work, gap
	}
}

// attempts reports whether several attempts pay. Under shares and caps they take too long to become legal.
func (r *run) attempts() bool { return r.Spliced && r.Sides.Count() == 0 }

func (s *search) restarts() bool { return s.attempts() && s.mostCover() }

// behind reports whether an earlier attempt has found a better plan than the current one.
func (s *search) behind() bool { return s.best != nil && s.best.Score().Beats(s.current.Score()) }

// exhausted reports whether the next attempt is due.
func (s *search) exhausted() bool {
	if !s.restarts() || s.attempt.ending || s.lastDive == 0 {
		return false
	}
	patience := patienceBehind
	if !s.behind() && s.attempt.fresh {
		patience = patienceAhead
	}
	return float64(s.work-s.attempt.gainedAt) > patience*float64(s.lastDive)
}

// endAttempt adds what is good of the current plan to the best, on which the windows then work.
func (s *search) endAttempt() {
	ended := s.current.Columns()
	s.current, s.attempt.ending = s.best.Clone(), true
	s.take(proof.Finding{Pairings: ended})
}

// startAfresh makes way for the plan of the next attempt's dive.
func (s *search) startAfresh() {
	s.current, s.attempt = plan.NewPlan(s.Problem), attempt{gainedAt: s.work, fresh: true}
	s.shapes.refresh()
}
