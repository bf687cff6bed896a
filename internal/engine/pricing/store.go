package pricing

import "sync"

// A store keeps lists of tails. Those of one exact scout can take hundreds of megabytes, so all stores draw
// on one supply of blocks, and give them back as soon as they can.
type store struct {
	blocks []*block
	free   []tail // the rest of the last block
}

type block [1 << 12]tail

var blocks = sync.Pool{New: func() any { return new(block) }}

// room returns an empty list with room for so many tails.
func (s *store) room(tails int) []tail {
	switch {
	case tails <= len(s.free):
	case tails > len(block{}):
		s.free = make([]tail, tails)
	default:
		b := blocks.Get().(*block)
		s.blocks, s.free = append(s.blocks, b), b[:]
	}
	return s.free[:0]
}

// keep takes over a list that was made in the last room.
func (s *store) keep(list []tail) []tail {
	s.free = s.free[len(list):]
	return list[:len(list):len(list)]
}

func (s *store) copy(list []tail) []tail { return s.keep(append(s.room(len(list)), list...)) }

// empty gives up all lists.
func (s *store) empty() {
	for _, b := range s.blocks {
		blocks.Put(b)
	}
	clear(s.blocks)
	s.blocks, s.free = s.blocks[:0], nil
}
