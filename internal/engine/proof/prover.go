// Package proof proves what no plan can beat: bounds on its cost and on its coverage, from the prices
// of the relaxation, and on small problems by branch and bound.
package proof

import (
	"context"
	"math"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/plan"
	"github.com/crewpair/crewpair/internal/engine/pricing"
	"github.com/crewpair/crewpair/internal/engine/relax"
)

// A prover solves the relaxation of the whole problem ever more closely. It never looks at the
// search, so what it finds, and after how much work, depends on the problem alone.
type prover struct {
	*relax.Master
	ctx  context.Context
	task *plan.Problem

	// report, if not nil, is given the findings as they come.
	report      func(Finding)
	next        Finding
	reported    int // the work at the last report
	reports     int
	cover       Coverage
	first       []*network.Column // the pool at the start, which holds a first plan
	close, fine bool              // see [Finding]
	guiding     bool              // the point is good enough to dive from
}

func newProver(ctx context.Context, p *plan.Problem, from relax.State, spread bool) *prover {
	pr := &prover{Master: relax.NewMaster(&p.Relaxation, spread), ctx: ctx, task: p}
	pr.State = from
	return pr
}

// The relaxation counts as solved when its doubt is this part of its value: roughly to start the
// search, fairly and closely for better bounds, and finely for a bound that may prove a plan optimal.
const roughly, fairly, closely, finely = 4e-3, 1e-3, 1e-4, 1e-8

// Prove reports findings until the bound has stopped rising or ctx ends. Once it has asked for a dive, it
// calls dived, which waits for that and returns the bound that would now end the run, or +Inf.
// gap is the part of the bound by which a plan may cost more.
func Prove(ctx context.Context, task *plan.Problem, from relax.State, cover Coverage, gap float64, report func(Finding), dived func() float64) {
	p := newProver(ctx, task, from, true)
	p.cover, p.report, p.AfterRound = cover, report, p.publishIfDue
	p.Gentle, p.first = true, p.Columns()
	prices := p.approach()
	p.Gentle = false
	if p.raisePenalty(roughly) {
		prices, _ = p.guess()
	}
	// A dive from a rough point loses more than a narrow gap allows.
	if tolerance := max(gap, 3*closely); p.Spliced && tolerance < roughly {
		p.Approach(ctx, tolerance, patientRounds)
	}
	p.guiding, p.next.Dive = true, true
	p.publish()
	if p.Spliced {
		if gap > NarrowGap {
			p.proveGap(gap, dived)
		}
		if !p.Approach(ctx, closely, patientRounds) {
			p.certifyAt(fairly)
			p.Approach(ctx, closely, 100)
		}
	} else {
		p.record(p.prove(prices, fairly*p.Size()/10))
		dived()
		p.certifyOnTheWay()
		p.Converge(ctx, fairly, 100)
		p.certifyAt(fairly)
		p.Converge(ctx, closely, 100)
	}
	p.next.Dive = p.raisePenalty(closely)
	p.close = true
	p.certifyAt(closely)
	p.cut()
	p.next.Dive = true
	p.certifyAt(closely)
	p.fine = true
	for tolerance := closely / 20; tolerance >= finely && ctx.Err() == nil; tolerance /= 20 {
		reached := p.Converge(ctx, tolerance, 60)
		p.next.Dive = true
		p.certifyAt(tolerance)
		if !reached {
			break
		}
	}
}

// NarrowGap is the widest gap that needs about the best bound and the best dive.
const NarrowGap = 2 * fairly

// patientRounds is how long a first proof may wait for better prices.
const patientRounds = 40

// proveGap looks for just the bound that ends the run. Spliced rounds are far cheaper than a proof, so it
// waits to hear what is wanted, and proves nothing before the prices look good enough for that.
func (p *prover) proveGap(gap float64, dived func() float64) {
	const mostDoubt, leastSpare = 0.4, 0.2 // as parts of the room
	const idleRounds = 5                   // about fill the cores that a dive leaves idle
	tolerance := mostDoubt * gap
	p.Approach(p.ctx, tolerance/4, idleRounds)
	for wanted := dived(); ; tolerance /= 2 {
		room := p.task.LockedCost() + p.Status.Value - p.Penalty*p.Uncovered() - wanted
		if tolerance = min(tolerance, mostDoubt*room/p.Size()); tolerance <= closely {
			return
		}
		if p.Doubt() > tolerance*p.Size() {
			p.Approach(p.ctx, tolerance, patientRounds)
		}
		prices, _ := p.guess()
		if p.ctx.Err() != nil {
			return
		}
		p.polish(prices, room/20)
		if spare := p.newCertificate(prices, 0).Bound(int(math.Round(p.Uncovered()))) - wanted; spare > leastSpare*room {
			p.record(p.prove(prices, spare/4))
			return
		}
		p.Solve(relax.SweepsPerRound)
	}
}

// reportEvery is the work for each leg between two reports. Until the first dive it is at most
// firstReport in all, which takes some seconds.
const reportEvery, firstReport = 10_000, 100_000_000

func (p *prover) publishIfDue() {
	if since := p.Work() - p.reported; since > reportEvery*len(p.Rows) || !p.guiding && since > firstReport {
		p.publish()
	}
}

func (p *prover) publish() {
	if p.report == nil {
		return
	}
	p.next.Work, p.next.Close, p.next.Fine, p.reported = p.Work()-p.reported, p.close, p.fine, p.Work()
	if p.reports++; p.guiding {
		p.next.Guide = relax.NewGuide(p.Master)
	} else if p.reports&(p.reports-1) == 0 {
		// A run that is cut short before its first dive ends still gets a fair plan.
		pl := plan.NewPlan(p.task)
		pl.Fill(p.Round())
		pl.Cover(append(p.InUse(), p.first...))
		pl.Construct(p.ctx)
		p.next.Pairings = pl.Columns()
	}
	p.report(p.next)
	p.next = Finding{}
}

// approach solves the relaxation roughly, and returns a guess at prices that prove nearly its value.
func (p *prover) approach() (prices pricing.Prices) {
	const mostGuesses, mostLoss = 4, roughly / 4
	for range mostGuesses {
		p.Approach(p.ctx, roughly, 300/mostGuesses)
		var loss float64
		if prices, loss = p.guess(); loss <= mostLoss*p.Size() {
			break
		}
		p.Solve(relax.SweepsPerRound)
	}
	return prices
}

func (p *prover) certifyAt(tolerance float64) *Certificate {
	return p.record(p.certify(tolerance * p.Size() / 10))
}

// record publishes a certificate, which may be nil.
func (p *prover) record(c *Certificate) *Certificate {
	if c != nil {
		p.next.Certificates = append(p.next.Certificates, c)
	}
	p.publish()
	return c
}

// cut adds rounds of cuts while they raise the value.
func (p *prover) cut() {
	// It ends when patience rounds have together gained less than leastGain of the value.
	const leastGain = 0.1 * closely
	settle, pricingRounds, patience := p.Converge, 6, 4
	if p.Spliced {
		settle, pricingRounds, patience = p.Approach, 3, 10
	}
	certified := p.Status.Value
	var values []float64
	for p.ctx.Err() == nil {
		if p.DropSlackCuts(); p.Separate(p.ctx) == 0 {
			return
		}
		p.Solve(relax.SweepsPerRound)
		settle(p.ctx, closely, pricingRounds)
		if values = append(values, p.Status.Value); len(values)%patience == 0 {
			p.coverUnderCuts()
		}
		if k := len(values) - 1 - patience; k >= 0 && p.Status.Value-values[k] < leastGain*p.Size() {
			return
		}
		if len(values)%patience == 0 && p.Status.Value > certified+closely*p.Size() {
			p.certifyAt(closely)
			certified = p.Status.Value
		}
	}
}

// BoundWith looks for a better bound on the plans that leave more legs uncovered than the
// relaxation does. The best penalty for that is the one at which the two agree.
func BoundWith(ctx context.Context, task *plan.Problem, g *relax.Guide, uncovered int) Finding {
	p := newProver(ctx, task, g.Clone(), false)
	best, top := math.Inf(-1), 0.0
	for _, leg := range p.Rows {
		top = max(top, p.Price[leg])
	}
	for p.Penalty = min(p.Penalty, top); p.Penalty > p.Scale/2; {
		const shrink = 0.6
		p.Penalty *= shrink
		p.Solve(relax.SweepsPerRound)
		p.Converge(ctx, closely, 40)
		c := p.certifyAt(closely)
		if c == nil || c.Bound(uncovered) < best || p.Uncovered() >= float64(uncovered) {
			break
		}
		best = c.Bound(uncovered)
	}
	return Finding{Work: p.Work(), Certificates: p.next.Certificates}
}
