package relax

import (
	"context"
	"errors"
	"math"

	"github.com/crewpair/crewpair/internal/engine/pricing"
)

const (
	// Far from the optimum, only every fullEvery-th round of pricing may ride any leg.
	fullEvery = 4
	// Where rounds are spliced, all may after the first plainRounds, which fill the pool.
	plainRounds = 2
	// While the doubt is above this part of the value, the pool lacks so much that any column helps.
	farOff = 0.03
	// Below this part, it pays to look beyond the best duty from each leg.
	closeBy = 0.01
	// driftRounds is how far back the value is compared.
	driftRounds = 4
	// SweepsPerRound is the usual effort on the linear program between two pricings.
	SweepsPerRound = 50
)

// Size is what tolerances are parts of.
func (m *Master) Size() float64 {
	return max(m.Status.Value-m.Penalty*m.Uncovered(), m.Scale*float64(len(m.Rows)))
}

// Doubt estimates how far the value is from the optimum of the relaxation.
func (m *Master) Doubt() float64 {
	const priceError = 0.1 // how far a price may be from its optimum, as a part of its size
	return m.Wanted + m.Status.Slackness + m.Status.Infeasible*max(priceError*m.Scale, m.Weight)
}

// Converge generates columns until the doubt is within tolerance, and reports whether that took at
// most so many rounds.
func (m *Master) Converge(ctx context.Context, tolerance float64, rounds int) bool {
	return m.converge(ctx, tolerance, rounds, true)
}

// Approach is [Master.Converge] without the last, wide round of pricing that confirms it.
func (m *Master) Approach(ctx context.Context, tolerance float64, rounds int) bool {
	return m.converge(ctx, tolerance, rounds, false)
}

func (m *Master) converge(ctx context.Context, tolerance float64, rounds int, confirm bool) bool {
	confirming := false // the last round looked converged, so this one searches in full
	values := []float64{m.Status.Value}
	for range rounds {
		m.near = m.near || confirming || m.rounds > 0 && m.Doubt() < farOff*m.Size()
		m.close = m.close || confirming || m.near && m.Doubt() < closeBy*m.Size()
		if m.near || m.splices() && m.rounds >= plainRounds || m.rounds%fullEvery == fullEvery-1 {
			m.RideAnywhere()
		} else {
			m.rideOnlyWhereWanted(m.BaseWeight)
		}
		if !m.round(ctx, confirming) {
			return false
		}
		if m.rounds++; m.AfterRound != nil {
			m.AfterRound()
		}
		// Prices that are still on a long way look settled from near by, but the value keeps moving.
		values = append(values, m.Status.Value)
		drift := math.Abs(m.Status.Value - values[max(0, len(values)-1-driftRounds)])
		within := m.Doubt()+drift <= tolerance*m.Size()
		if within && (confirming || !confirm && m.close) {
			return true
		}
		confirming, m.close = within && confirm, m.close || within
	}
	return false
}

// round prices and solves, and reports whether ctx let it finish. A wide round searches every base in
// full, and does not trust the scout to know the best duties.
func (m *Master) round(ctx context.Context, wide bool) bool {
	opts, solve := m.sharpness(), func() { m.Solve(m.sweepsWanted()) }
	if wide {
		opts.Width = math.Inf(1)
	} else if m.splices() && (m.rounds >= plainRounds || m.near) {
		return m.spliceRound(ctx, opts, solve)
	}
	m.Pricer.Restrict(m.Uses)
	if !m.generate(ctx, opts) || m.Long && m.near && !m.Gentle && m.Work() >= m.ExactDue && !m.generateExactly(ctx) {
		return false
	}
	solve()
	return true
}

// sharpness returns a search that is the sharper, the less there is to find.
func (m *Master) sharpness() pricing.Options {
	const finest, pace = 0.3, 50
	opts := quickSearch
	if m.near {
		opts = middleSearch
	}
	if m.close {
		opts = carefulSearch
		opts.Blur = min(max(pace*math.Sqrt(m.Wanted/m.Size()), finest), coarsest)
	}
	return opts
}

// generateExactly adds what an exact search finds. The prices of long columns run on wherever the other
// searches are blind, so it gets about half of the work for as long as it finds any.
func (m *Master) generateExactly(ctx context.Context) bool {
	const idleWait = 6
	began := m.Work()
	found, err := m.Pricer.Price(ctx, m.Prices(), pricing.Options{EveryEnd: true, Effort: pricing.ShiftEffort / 4, Tolerance: PriceTolerance * m.Scale})
	if err != nil {
		return errors.Is(err, pricing.ErrCrowded)
	}
	m.Wanted = max(m.Wanted, m.lacking(found.Columns, m.Price))
	m.Admit(found.Columns)
	wait := m.Work() - began
	if len(found.Columns) == 0 {
		wait *= idleWait
	}
	m.ExactDue = m.Work() + wait
	return true
}

// sweepsWanted shares the effort between the linear program and pricing, by which leaves more doubt.
func (m *Master) sweepsWanted() int {
	fewest, even, most := 24.0, 70.0, 100.0
	if m.splices() && !m.Gentle { // the last prices have far to go
		even, most = 250, 400
	}
	if m.Wanted == 0 {
		return int(most)
	}
	return int(min(max(even*math.Sqrt(max(0, m.Doubt()-m.Wanted)/m.Wanted), fewest), most))
}
