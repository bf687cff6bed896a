package pricing

// A pile holds values that others point to, so it grows without moving them.
type pile[T any] struct {
	slabs []*[slabSize]T
	size  int32
}

const slabSize = 256

func (p *pile[T]) at(id int32) *T { return &p.slabs[id/slabSize][id%slabSize] }

// add returns the place of a copy of a value.
func (p *pile[T]) add(value *T) int32 {
	if int(p.size) == len(p.slabs)*slabSize {
		p.slabs = append(p.slabs, new([slabSize]T))
	}
	*p.at(p.size) = *value
	p.size++
	return p.size - 1
}
