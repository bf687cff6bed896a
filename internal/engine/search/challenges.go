package search

import "github.com/crewpair/crewpair/internal/engine/proof"

// challenges schedules the tries at branch and bound. Each has twice the budget of the one before.
// They take a small part of the work until the search is stuck, and all of it then.
type challenges struct {
	budget  int
	due     int // the work at which the next one may start
	work    int // that the last one took
	running bool
	spent   bool // the last one started with the search stuck, and a larger one is not worth it
	last    bool // the running one started with the search stuck
}

// The budgets of the first challenge and of the largest, which takes some seconds.
const firstChallenge, largestChallenge = 4_000_000, 256_000_000

func (s *search) dueChallenge() *proof.Challenge {
	c := &s.challenges
	if s.best == nil {
		c.spent = true
	}
	if s.best == nil || c.running || s.work < c.due && !s.stuck() {
		return nil
	}
	c.running, c.last, c.due = true, s.stuck(), s.work+8*c.budget
	return &proof.Challenge{Guide: s.guide, Certificate: s.strongest(), Best: s.best, MostCover: s.mostCover(), Budget: c.budget}
}

func (c *challenges) ended(f proof.Finding) {
	c.running, c.spent = false, c.last && (f.Searched || c.budget >= largestChallenge)
	c.work, c.budget = f.Work, min(2*c.budget, largestChallenge)
}
