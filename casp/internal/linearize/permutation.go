package linearize

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A bundle is lookups in one array by indices that all differ.
type bundle struct {
	// entries has the entry for each value that an index can take, and values lists those.
	entries map[int64]model.View
	values  []int64
	indices []model.Var
	results []model.View
}

// permutedSums adds that lookups by a permutation sum to what their array does. A
// big M for each arc says next to nothing of the times along a route. Their sum
// says that the route takes as long as its arcs.
func (b *builder) permutedSums() {
	lookups := map[model.Var][]model.Element{}
	for _, p := range b.Model.Constraints {
		c, ok := p.Constraint.(model.Element)
		if ok && p.If == model.True && c.Index.Coef == 1 && slices.ContainsFunc(c.Array, func(x model.View) bool { return x.Coef != 0 }) {
			lookups[c.Index.Var] = append(lookups[c.Index.Var], c)
		}
	}
	for _, p := range b.Model.Constraints {
		if p.If != model.True || len(lookups) == 0 {
			continue
		}
		switch c := p.Constraint.(type) {
		case model.Circuit:
			b.sumBundles(c.Next, lookups)
		case model.Inverse:
			if len(c.Forward) == len(c.Backward) {
				b.sumBundles(c.Forward, lookups)
				b.sumBundles(c.Backward, lookups)
			}
		case model.Distinct:
			if c.Except.Empty() {
				b.sumBundles(c.Views, lookups)
			}
		}
	}
}

func (b *builder) sumBundles(distinct []model.View, lookups map[model.Var][]model.Element) {
	const mostBundles = 16
	var bundles []*bundle
	for _, x := range distinct {
		if x.Coef != 1 || b.size(x) > mostValues {
			continue
		}
		for _, c := range lookups[x.Var] {
			if !b.affords(b.size(x) / 4) {
				return
			}
			values := b.values(x)
			joined := slices.ContainsFunc(bundles, func(u *bundle) bool { return u.join(x, values, c) })
			if u := (&bundle{entries: map[int64]model.View{}}); !joined && len(bundles) < mostBundles && u.join(x, values, c) {
				bundles = append(bundles, u)
			}
			b.s.Spend(20 * int64(len(values)))
		}
	}
	for _, u := range bundles {
		b.sumBundle(u)
	}
}

// join adds a lookup by x, which has the given values, if it is in the same array.
func (u *bundle) join(x model.View, values []int64, c model.Element) bool {
	shift, shares := c.Index.Offset-x.Offset, len(u.indices) == 0
	values = slices.DeleteFunc(slices.Clone(values), func(v int64) bool { return v+shift < 0 || v+shift >= int64(len(c.Array)) })
	for _, v := range values {
		entry, isKnown := u.entries[v]
		if isKnown && entry != c.Array[v+shift] {
			return false
		}
		shares = shares || isKnown
	}
	if !shares || slices.Contains(u.indices, x.Var) {
		return false
	}
	for _, v := range values {
		if _, isKnown := u.entries[v]; !isKnown {
			u.entries[v], u.values = c.Array[v+shift], append(u.values, v)
		}
	}
	u.indices, u.results = append(u.indices, x.Var), append(u.results, c.Result)
	return true
}

// sumBundle bounds what the results lack of the sum of the array by the entries that can be left over.
func (b *builder) sumBundle(u *bundle) {
	views := make([]model.View, len(u.values))
	for i, v := range u.values {
		views[i] = u.entries[v]
	}
	entries, ok := b.operands(views...)
	spare := len(entries) - len(u.results)
	if !ok || spare < 0 || spare >= len(u.results) {
		return
	}
	for _, sign := range [...]int64{1, -1} {
		b.begin()
		highs := make([]int64, len(entries))
		for i, x := range entries {
			b.sum.Add(sign, x.Affine)
			highs[i] = max(sign*x.lo, sign*x.hi)
		}
		for _, x := range u.results {
			b.sum.Add(-sign, b.view(x))
		}
		slices.Sort(highs)
		most := int64(0)
		for _, hi := range highs[len(u.results):] {
			most += hi
		}
		if b.addRow(most, spare == 0); spare == 0 {
			return
		}
	}
}
