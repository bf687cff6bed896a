package safety

import (
	"context"
	"math"
	"sync"
	"time"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/search"
)

// A term ends a search once it has had a part of the time left and is within a gap.
type term struct{ part, gap float64 }

const (
	// A search within wideGap has as a rule made its first dive. Before that its plan is of little use.
	fairGap, wideGap = 0.005, 0.05
	// reserve is the part of the time limit that the searches leave for the trades.
	reserve = 0.04
	// In units of the effort for the cheapest plan, a search under a weight takes at least wariness,
	// and a close one with its landing needs ample.
	wariness, ample = 2, 8.0
)

// search runs a search until it ends or meets one of some terms, and returns also how long it took
// to come within wideGap.
func (r *run) search(ctx context.Context, model *network.Model, opts search.Options, terms ...term) (*search.Outcome, time.Duration, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var mutex sync.Mutex
	gap, allowed := math.Inf(1), math.Inf(-1)
	update := func(change func()) {
		mutex.Lock()
		defer mutex.Unlock()
		if change(); gap <= allowed {
			cancel()
		}
	}
	for _, t := range terms {
		defer time.AfterFunc(share(ctx, t.part), func() { update(func() { allowed = max(allowed, t.gap) }) }).Stop()
	}
	began, told, effort := time.Now(), opts.Progress, time.Duration(math.MaxInt64)
	opts.Progress = func(uncovered int, cost, bound float64) {
		if cost < (1+wideGap)*bound {
			effort = min(effort, time.Since(began))
		}
		if update(func() { gap = (cost - bound) / max(bound, negligible) }); told != nil {
			told(uncovered, cost, bound)
		}
	}
	out, err := search.Solve(ctx, model, opts)
	r.Cut = r.Cut || ctx.Err() != nil
	return out, min(effort, time.Since(began)), err
}

// weigh searches under a weight.
func (r *run) weigh(ctx context.Context, weight float64, opts search.Options, t term) (*Plan, *search.Outcome, error) {
	opts.Seed = r.Search.Seed
	out, _, err := r.search(ctx, network.NewModel(r.model.Stated.WithRisk(r.Forecast, weight)), opts, t)
	if err != nil {
		return nil, nil, err
	}
	return r.measure(out.Pairings, weight), out, nil
}

// share returns a part of the time that is left.
func share(ctx context.Context, part float64) time.Duration {
	if deadline, limited := ctx.Deadline(); limited {
		return time.Duration(part * float64(time.Until(deadline)))
	}
	return math.MaxInt64
}
