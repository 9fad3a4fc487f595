package verify

import (
	"cmp"
	"slices"
	"sort"

	"github.com/clingcon-go/clingcon-go/model"
)

// A tableKey tells rows that several tables share.
type tableKey struct {
	first *[]int64
	rows  int
}

// orders returns, for each column, the numbers of the rows in the order of their values there.
func (k *checker) orders(rows [][]int64) [][]int32 {
	key := tableKey{&rows[0], len(rows)}
	if k.tables[key] == nil {
		for column := range rows[0] {
			order := make([]int32, len(rows))
			for i := range order {
				order[i] = int32(i)
			}
			slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(rows[a][column], rows[b][column]) })
			k.tables[key] = append(k.tables[key], order)
		}
	}
	return k.tables[key]
}

func (k *checker) missesRows(c model.Table) bool {
	if len(c.Rows) == 0 || len(c.Views) == 0 {
		return len(c.Rows) == 0
	}
	const few = 8
	orders, spans := k.orders(c.Rows), k.integers[:0]
	candidates := orders[0]
	for column, x := range c.Views {
		lo, hi := k.span(x)
		if spans = append(spans, lo, hi); len(candidates) <= few {
			continue
		}
		order := orders[column]
		order = order[sort.Search(len(order), func(i int) bool { return c.Rows[order[i]][column] >= lo }):]
		if n := sort.Search(len(order), func(i int) bool { return c.Rows[order[i]][column] > hi }); n < len(candidates) {
			candidates = order[:n]
		}
	}
	k.integers = spans
rows:
	for _, row := range candidates {
		for i, v := range c.Rows[row] {
			if v < spans[2*i] || v > spans[2*i+1] {
				continue rows
			}
		}
		for i, v := range c.Rows[row] {
			if !k.has(c.Views[i], v) {
				continue rows
			}
		}
		return false
	}
	return true
}
