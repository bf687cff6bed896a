package pricing

import "math"

// setOut finds the least sums with which a pairing gets to each entry, by a sweep forward in time.
func (s *search) setOut() {
	g, n, crew := &s.g, s.net, s.crew
	none, never := n.None(), sums{math.Inf(1), math.Inf(1)}
	g.sofar = resized(g.sofar, (none+1)*g.levels)
	fill(g.sofar, never)
	for f := range none {
		row, opener := g.sofar[f*g.levels:(f+1)*g.levels], never
		for k, t := range row {
			g.sofar[n.Nodes[f].Next*g.levels+int32(k)].lower(t)
		}
		if s.report(f) {
			opener = sums{s.opener.paid, s.opener.away}
		}
		if crew.IsHome(n.Nodes[f].From) {
			row[g.level(0)].lower(opener)
		}
		origin, shift, _ := n.Unshift(f)
		duties := s.set.from(origin)
		for i := range duties {
			d := &duties[i]
			if d.after+shift >= none || s.bars(d) || !crew.MayRest(d.dest) {
				continue
			}
			rest := crew.RestCost(d.dest)
			own, later := sums{d.paid + rest, d.net + rest}, g.sofar[(d.after+shift)*g.levels:]
			if d.travelled {
				later[g.level(1)].lower(opener.plus(own))
				continue
			}
			for k := 2 * g.spend; k < g.levels; k++ {
				later[k-g.spend].lower(row[k].plus(own))
			}
		}
	}
}

func (s *search) completeFronts() {
	g, n, crew := &s.g, s.net, s.crew
	none, rates, slack := n.None(), crew.Rates, sums{paidSlack * s.blur.paid, awaySlack * s.blur.away}
	g.fronts, g.ways, g.open = resized(g.fronts, (none+1)*g.levels), g.ways[:0], resized(g.open, g.levels)
	clear(g.fronts)
	var rooms [mostLevels + 1]sums
	for f := none - 1; f >= 0; f-- {
		next := n.Nodes[f].Next
		g.home[f] = g.home[next]
		for k := g.spend; k < g.levels; k++ {
			least := g.sofar[f*g.levels+k]
			rooms[k] = sums{s.below - least.paid + roundingRoom, s.below - least.away + roundingRoom}
			g.open[k] = g.open[k][:0].add(g.front(next*g.levels+k), sums{}, rooms[k], sums{})
		}
		origin, shift, delay := n.Unshift(f)
		duties := s.set.from(origin)
		for i := range duties {
			d := &duties[i]
			if d.travelled || s.bars(d) {
				continue
			}
			if crew.IsHome(d.dest) && d.last+shift < none {
				release := float64(d.release + delay)
				g.home[f] = min(g.home[f], d.release+delay)
				for k := g.spend; k < g.levels; k++ {
					g.open[k] = g.open[k].add(front{{}}, sums{d.paid + rates.Always*release, d.net + (rates.Always+rates.Away)*release}, rooms[k], slack)
				}
			}
			if after := d.after + shift; after < none && crew.MayRest(d.dest) {
				rest := crew.RestCost(d.dest)
				g.home[f] = min(g.home[f], g.home[after])
				for k := 2 * g.spend; k < g.levels; k++ { // with no duty left there is no way home
					if later := g.front(after*g.levels + k - g.spend); len(later) > 0 && later[0].paid+d.paid+rest < rooms[k].paid {
						g.open[k] = g.open[k].add(later, sums{d.paid + rest, d.net + rest}, rooms[k], slack)
					}
				}
			}
		}
		for k := g.spend; k < g.levels; k++ {
			from := int32(len(g.ways))
			g.ways = append(g.ways, g.open[k].shorten()...)
			g.fronts[f*g.levels+k] = span{from, int32(len(g.ways))}
		}
	}
	s.work += s.set.size() + len(g.ways)/2
}

// A blurred front forgives a way these parts of what a label is forgiven.
const paidSlack, awaySlack = 0.02, 0.2

// roundingRoom keeps the ways that only the order of adding would rule out.
const roundingRoom = 1e-6
