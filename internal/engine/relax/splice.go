package relax

import (
	"context"
	"slices"
	"sync"

	"github.com/crewpair/crewpair/internal/engine/network"
	"github.com/crewpair/crewpair/internal/engine/pricing"
)

// A splicer is what a master keeps between the rounds that splice.
type splicer struct {
	on, begun bool
	fresh     []*network.Column // found by a full search, and not yet in the pricer's stock
	lack      float64           // what the last full search would add to [Master.Wanted]
	least     float64           // the lowest reduced cost of the last round
}

const (
	// fullPart is the part of the bases that are searched in full in such a round.
	fullPart = 0.25
	// A round passes over the columns that have less than faint of the last one's best reduced cost.
	faint = 0.05
	// Each round without a full search leaves this much of the last one's lack.
	fading = 0.7
	// Splicing is at least so many times as sharp as the full search, or the prices settle where a proof must lower them.
	sharper = 3
)

// splicedSearch joins the stock's duties. The bounds on the way home are nearly exact, so few labels do.
var splicedSearch = pricing.Options{Stock: true, Labels: 4, Blur: 1}

// mostLabels bounds the labels of the full searches too, in a problem that is spliced.
const mostLabels = 5

// SplicedFrom is the fewest legs with which splicing pays.
const SplicedFrom = 400

// Restock says whether to splice in the state that has just been set.
func (m *Master) Restock(on bool) { m.splicer = splicer{on: on} }

func (m *Master) splices() bool { return m.Spliced && m.splicer.on && !m.Listed }

// Splice returns the options of a search that joins anew the duties of recent columns.
func (m *Master) Splice() pricing.Options {
	opts := splicedSearch
	opts.Tolerance = PriceTolerance * m.Scale
	if m.splicer.begun {
		opts.Known = slices.Concat(m.splicer.fresh, m.InUse())
	} else {
		opts.Known = m.Columns()
	}
	m.splicer.begun, m.splicer.fresh = true, nil
	return opts
}

// spliceRound adds spliced columns and solves, and reports whether ctx let it finish. While it solves,
// some bases are searched with the options full, for duties that the next round can use.
func (m *Master) spliceRound(ctx context.Context, full pricing.Options, solve func()) bool {
	m.Pricer.Restrict(m.Uses)
	s, opts := &m.splicer, m.Splice()
	full.Part, full.Tolerance, full.Labels = fullPart, opts.Tolerance, min(full.Labels, mostLabels)
	opts.Elementary, opts.Tolerance = full.Elementary, max(opts.Tolerance, -faint*s.least)
	opts.Blur = min(opts.Blur, full.Blur/sharper)
	if full.Labels < opts.Labels {
		opts.Labels, opts.Beam = full.Labels, full.Beam
	}
	found, err := m.Pricer.Price(ctx, m.Prices(), opts)
	if err != nil {
		return false
	}
	columns, prices := found.Columns, m.Prices()
	s.least = slices.Min(found.Least)
	prices.Legs, prices.CutPrices = slices.Clone(prices.Legs), slices.Clone(prices.CutPrices)
	var group sync.WaitGroup
	group.Go(func() { found, err = m.Pricer.Price(ctx, prices, full) })
	m.receive(columns)
	spliced := m.Wanted
	m.Wanted = max(spliced, s.lack)
	solve()
	group.Wait()
	if s.fresh, s.lack = found.Columns, fading*s.lack; !found.Idle {
		s.lack = m.lacking(found.Columns, prices.Legs)
	}
	m.Wanted = max(spliced, s.lack)
	return err == nil
}

// note keeps the columns of a full search for the stock.
func (s *splicer) note(columns []*network.Column) {
	if s.begun {
		s.fresh = append(s.fresh, columns...)
	}
}

// AdmitFresh is [Master.Admit] for columns that may have new duties.
func (m *Master) AdmitFresh(columns []*network.Column) {
	m.Admit(columns)
	m.splicer.note(columns)
}
