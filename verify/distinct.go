package verify

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// distinctViews returns the views that c keeps apart, if it has any.
func distinctViews(c model.Constraint) (views []model.View, except model.Domain) {
	switch c := c.(type) {
	case model.Distinct:
		return c.Views, c.Except
	case model.Inverse:
		return c.Forward, nil
	case model.Circuit:
		return c.Next, nil
	}
	return nil, nil
}

// keepApart takes the value of each fixed view from the others, and reports false on a conflict.
func (k *checker) keepApart(views []model.View, except model.Domain) bool {
	k.facts = k.facts[:0]
	for i, x := range views {
		v, hi := k.span(x)
		for j := 0; j < len(views) && v == hi && !except.Contains(v); j++ {
			if j != i && k.has(views[j], v) {
				k.facts = append(k.facts, proof.Within(views[j], v, v).Not())
			}
		}
	}
	return k.assumeAll(k.facts)
}

func (k *checker) repeatsValue(views []model.View, except model.Domain) bool {
	taken := k.integers[:0]
	for _, x := range views {
		if lo, hi := k.span(x); lo == hi && !except.Contains(lo) {
			taken = append(taken, lo)
		}
	}
	k.integers = taken
	slices.Sort(taken)
	return len(slices.Compact(taken)) < len(taken)
}

// lacksValues reports whether the views cannot be matched with different values.
// The many cases of a row get only the quick test.
func (k *checker) lacksValues(views []model.View, except model.Domain) bool {
	if k.repeatsValue(views, except) {
		return true
	}
	if k.isCase {
		return false
	}
	// A view with as many values as there are views always finds one.
	var options [][]int64
	values := k.integers[:0]
	for _, x := range views {
		first := len(values)
		for v := range k.values(x) {
			if values = append(values, v); len(values)-first >= len(views) || except.Contains(v) {
				values = values[:first]
				break
			}
		}
		if len(values) > first {
			options = append(options, values[first:])
		}
	}
	k.integers = values
	slices.SortFunc(options, func(a, b []int64) int { return cmp.Compare(len(a), len(b)) })
	m := matching{options: options, owner: make(map[int64]int, len(options)), visited: make([]int, len(options))}
	for view := range options {
		if m.round++; !m.augment(view) {
			return true
		}
	}
	seen := make(map[model.View]bool, len(views))
	for _, x := range views {
		seen[x] = true
	}
	return except.Empty() && len(seen) < len(views)
}

type matching struct {
	options [][]int64
	owner   map[int64]int
	// visited has the last round in which each view was asked to move.
	visited []int
	round   int
}

func (m *matching) augment(view int) bool {
	m.visited[view] = m.round
	for _, displaces := range [...]bool{false, true} {
		for _, v := range m.options[view] {
			if other, isTaken := m.owner[v]; !isTaken || displaces && m.visited[other] != m.round && m.augment(other) {
				m.owner[v] = view
				return true
			}
		}
	}
	return false
}

// missesPositions narrows the views to from 0 to below their number, and reports whether that fails.
func (k *checker) missesPositions(views []model.View) bool {
	last := int64(len(views) - 1)
	return slices.ContainsFunc(views, func(x model.View) bool {
		lo, hi := k.span(x)
		return (lo < 0 || hi > last) && !k.assume(proof.Within(x, 0, last))
	})
}

func (k *checker) missesInverse(c model.Inverse) bool {
	if len(c.Forward) != len(c.Backward) || k.missesPositions(c.Forward) || k.missesPositions(c.Backward) {
		return true
	}
	for _, sides := range [...][2][]model.View{{c.Forward, c.Backward}, {c.Backward, c.Forward}} {
		for i, x := range sides[0] {
			if j, last := k.span(x); j == last && !k.has(sides[1][j], int64(i)) {
				return true
			}
		}
	}
	return k.lacksValues(c.Forward, nil) || k.lacksValues(c.Backward, nil)
}
