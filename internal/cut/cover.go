package cut

import (
	"cmp"
	"slices"
)

// A Literal is a binary column being at its upper bound or, if odd, at its lower.
type Literal int32

// Upper returns the literal that a binary column is at its upper bound.
func Upper(column int32) Literal { return Literal(2 * column) }

// Not returns the negation of l.
func (l Literal) Not() Literal { return l ^ 1 }

// Column returns the column of l.
func (l Literal) Column() int32 { return int32(l >> 1) }

func (b *Box) affine(l Literal) Affine {
	a := Affine{l.Column(), 1, -b.Lo[l.Column()]}
	if l&1 == 1 {
		return a.Not()
	}
	return a
}

// An item is a literal in a knapsack.
type item struct {
	literal Literal
	weight  int64
	value   float64
}

// items appends the binary terms of sign times r, and returns the room that the
// least values of the other terms leave them.
func (b *Box) items(r *Row, sign int64, into []item) (items []item, capacity int64) {
	capacity = sign * r.Bound
	for _, t := range r.Terms {
		coef, l := sign*t.Coef, Upper(t.Column)
		if capacity -= min(coef*b.Lo[t.Column], coef*b.Hi[t.Column]); coef < 0 {
			coef, l = -coef, l.Not()
		}
		if b.IsBinary(t.Column) {
			into = append(into, item{literal: l, weight: coef})
		}
	}
	return into, capacity
}

func (r *Row) signs() []int64 {
	if r.Equation {
		return bothSigns
	}
	return bothSigns[:1]
}

var bothSigns = []int64{1, -1}

// A knapsack is the scratch space of lifting.
type knapsack struct {
	items, later []item
	// lightest has, for each value of the cut's sum so far, the least weight that reaches it.
	lightest []int64
}

// Covers looks for a lifted cover inequality in each of the first so many rows
// (Gu, Nemhauser and Savelsbergh, "Lifted cover inequalities: computation", 1998).
func (s *Separator) Covers(rows int) {
	k := &s.knapsack
	for i, r := range s.rows[:rows] {
		largest := r.Largest()
		s.Work += 2 * int64(len(r.Terms))
		if largest == 1 || len(r.Terms) < 3 || s.slack[i] >= float64(largest) ||
			!slices.ContainsFunc(r.Terms, func(t Term) bool { return s.box.IsBinary(t.Column) && s.isFractional(t.Column) }) {
			continue
		}
		for _, sign := range r.signs() {
			var capacity int64
			k.items, capacity = s.box.items(r, sign, k.items[:0])
			for j := range k.items {
				k.items[j].value = s.box.affine(k.items[j].literal).At(s.x)
			}
			s.Work += 40 * int64(len(k.items))
			slices.SortFunc(k.items, func(a, b item) int { return cmp.Or(cmp.Compare(b.value, a.value), cmp.Compare(b.weight, a.weight)) })
			if capacity < 0 || s.liftCover(r, capacity) {
				continue
			}
			slices.SortFunc(k.items, func(a, b item) int {
				return cmp.Compare((1-a.value)*float64(b.weight), (1-b.value)*float64(a.weight))
			})
			s.liftCover(r, capacity)
		}
	}
}

// liftCover takes items in order until they overflow, and makes that cover
// minimal. It fixes those of it that are 1, and lifts first the other items that are
// not 0, then the fixed ones, then the rest.
func (s *Separator) liftCover(r *Row, capacity int64) bool {
	const mostProfit = 2000
	k, size, over := &s.knapsack, 0, -capacity
	for ; over <= 0; size++ {
		if size == len(k.items) {
			return false
		}
		over += k.items[size].weight
	}
	for i := size - 1; i >= 0; i-- {
		if it := k.items[i]; it.weight < over {
			over, size = over-it.weight, size-1
			copy(k.items[i:], k.items[i+1:size+1])
			k.items[size] = it
		}
	}
	fixed, left := 0, capacity
	for ; fixed < size-1 && k.items[fixed].value > 1-near; fixed++ {
		left -= k.items[fixed].weight
	}
	s.sum.Reset()
	k.lightest, k.later = append(k.lightest[:0], 0), k.later[:0]
	bound, sum := int64(size-fixed-1), 0.0
	take := func(it item, profit int64) {
		if profit > 0 {
			s.sum.Add(profit, s.box.affine(it.literal))
			sum += float64(profit) * it.value
			k.add(it.weight, int(profit), capacity)
			s.Work += 2 * int64(len(k.lightest))
		}
	}
	for _, it := range k.items[fixed:size] {
		take(it, 1)
	}
	for _, it := range k.items[size:] {
		if it.value > near && it.weight <= left && len(k.lightest) < mostProfit {
			take(it, bound-k.best(left-it.weight))
		} else {
			k.later = append(k.later, it)
		}
	}
	for _, it := range k.items[:fixed] {
		if len(k.lightest) > mostProfit {
			return false
		}
		left += it.weight
		profit := max(0, k.best(left)-bound)
		bound += profit
		take(it, profit)
	}
	for _, it := range k.later {
		if it.value <= near && sum <= float64(bound)+near {
			continue // it cannot make the cut violated
		}
		take(it, bound-k.best(max(0, left-it.weight)))
	}
	return sum > float64(bound)+near && s.offerSum("cover", bound, From(r.Proof))
}

// best returns the greatest profit within a capacity.
func (k *knapsack) best(capacity int64) int64 {
	above, _ := slices.BinarySearch(k.lightest, capacity+1)
	return int64(above - 1)
}

// add takes an item into the table, which ends where the capacity does.
func (k *knapsack) add(weight int64, profit int, capacity int64) {
	for range profit {
		k.lightest = append(k.lightest, capacity+1)
	}
	for z := len(k.lightest) - 1; z > 0; z-- {
		k.lightest[z] = min(k.lightest[z], k.lightest[max(0, z-profit)]+weight)
	}
	k.lightest = k.lightest[:k.best(capacity)+1]
}
