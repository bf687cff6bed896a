package network

import (
	"cmp"
	"slices"

	"github.com/crewpair/crewpair/internal/rulebook"
)

// longestTangle is the most instant legs of one minute that are searched in every order.
const longestTangle = 16

// orderLegs sorts the legs so that every connection leads forward. Legs that take no time can
// follow each other in any order within a minute, so such a group is repeated once per member.
func (l *layout) orderLegs(book *rulebook.Book) {
	legs, least := book.Timetable.Legs, book.LeastConnection()
	sorted := make([]int32, len(legs))
	for i := range sorted {
		sorted[i] = int32(i)
	}
	slices.SortFunc(sorted, func(a, b int32) int {
		if l.deps[a] != l.deps[b] {
			return cmp.Compare(l.deps[a], l.deps[b])
		}
		return cmp.Or(cmp.Compare(legs[a].Duration(), legs[b].Duration()), cmp.Compare(a, b))
	})
	l.order, l.ranks = make([]int32, 0, len(legs)), make([]int32, len(legs))
	for rank, leg := range sorted {
		l.ranks[leg] = int32(rank)
	}
	for len(sorted) > 0 {
		size := 1
		for size < len(sorted) && least == 0 && legs[sorted[size]].Duration() == 0 && l.deps[sorted[size]] == l.deps[sorted[0]] {
			size++
		}
		group, copies := sorted[:size], 1
		switch {
		case size > longestTangle:
			l.tangled = true
		case connectsBackward(book, group):
			copies, l.doubled = size, true
		}
		for range copies {
			l.order = append(l.order, group...)
		}
		sorted = sorted[size:]
	}
}

func connectsBackward(book *rulebook.Book, group []int32) bool {
	legs := book.Timetable.Legs
	for k, late := range group {
		for _, early := range group[:k] {
			if legs[late].To == legs[early].From || book.HasTravel() {
				return true
			}
		}
	}
	return false
}
