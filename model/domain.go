package model

import (
	"cmp"
	"iter"
	"slices"
)

// A Range is the integers from Lo to Hi, both included.
type Range struct{ Lo, Hi int64 }

// A Domain is a set of integers: non-empty ranges in rising order, with a gap
// between neighbours. No method changes a domain, so they can be shared.
type Domain []Range

// Interval returns the domain lo..hi, which is empty if lo > hi.
func Interval(lo, hi int64) Domain {
	if lo > hi {
		return nil
	}
	return Domain{{lo, hi}}
}

// Values returns the domain with the given values, in any order.
func Values(values ...int64) Domain {
	ranges := make([]Range, len(values))
	for i, v := range values {
		ranges[i] = Range{v, v}
	}
	return merge(ranges)
}

// Union returns the domain that covers the given ranges, in any order.
func Union(ranges ...Range) Domain { return merge(slices.Clone(ranges)) }

func merge(ranges []Range) Domain {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	d := ranges[:0]
	for _, r := range ranges {
		switch last := len(d) - 1; {
		case r.Lo > r.Hi:
		case last >= 0 && (r.Lo <= d[last].Hi || r.Lo-1 == d[last].Hi):
			d[last].Hi = max(d[last].Hi, r.Hi)
		default:
			d = append(d, r)
		}
	}
	return slices.Clip(d)
}

// Empty reports whether d has no value.
func (d Domain) Empty() bool { return len(d) == 0 }

// Min returns the least value of a domain that is not empty.
func (d Domain) Min() int64 { return d[0].Lo }

// Max returns the greatest value of a domain that is not empty.
func (d Domain) Max() int64 { return d[len(d)-1].Hi }

// Size returns the number of values.
func (d Domain) Size() uint64 {
	var size uint64
	for _, r := range d {
		size += uint64(r.Hi-r.Lo) + 1
	}
	return size
}

// Contains reports whether v is in d.
func (d Domain) Contains(v int64) bool {
	above, ok := d.Ceil(v)
	return ok && above == v
}

// Ceil returns the least value that is at least v, if there is one.
func (d Domain) Ceil(v int64) (int64, bool) {
	i := d.reaching(v)
	if i == len(d) {
		return 0, false
	}
	return max(v, d[i].Lo), true
}

// Floor returns the greatest value that is at most v, if there is one.
func (d Domain) Floor(v int64) (int64, bool) {
	switch i := d.reaching(v); {
	case i < len(d) && d[i].Lo <= v:
		return v, true
	case i == 0:
		return 0, false
	default:
		return d[i-1].Hi, true
	}
}

// reaching counts the ranges that end below v. Searches call it often, so it takes no closure.
func (d Domain) reaching(v int64) int {
	lo, hi := 0, len(d)
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); d[mid].Hi < v {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// All yields the values in rising order.
func (d Domain) All() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for _, r := range d {
			for v := r.Lo; ; v++ {
				if !yield(v) {
					return
				}
				if v == r.Hi {
					break
				}
			}
		}
	}
}

// Intersect returns the values that are in both d and e.
func (d Domain) Intersect(e Domain) Domain {
	var both Domain
	for len(d) > 0 && len(e) > 0 {
		if lo, hi := max(d[0].Lo, e[0].Lo), min(d[0].Hi, e[0].Hi); lo <= hi {
			both = append(both, Range{lo, hi})
		}
		if d[0].Hi < e[0].Hi {
			d = d[1:]
		} else {
			e = e[1:]
		}
	}
	return both
}

// Complement returns the values up to [MaxValue] in size that are not in d.
func (d Domain) Complement() Domain {
	var rest Domain
	next := -MaxValue
	for _, r := range d.Intersect(Interval(-MaxValue, MaxValue)) {
		if r.Lo > next {
			rest = append(rest, Range{next, r.Lo - 1})
		}
		next = r.Hi + 1
	}
	return append(rest, Interval(next, MaxValue)...)
}

func (d Domain) wellFormed() bool {
	for i, r := range d {
		if r.Lo > r.Hi || r.Lo < -MaxValue || r.Hi > MaxValue || i > 0 && r.Lo <= d[i-1].Hi+1 {
			return false
		}
	}
	return true
}
