package local

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A table is a node that reads its views as the digits of one number, its code.
// Many tables are functions, such as a distance between two places, and compute a column.

// functionRows is the greatest number of rows of a table that computes.
const functionRows = 1 << 16

// addTable splits a table that has a key into one for each other column, which can then compute that.
func (n *Network) addTable(table model.Table, when model.Lit, iff bool) (supported bool) {
	key := -1
	if len(table.Views) > 2 && when == model.True {
		key = n.keyOf(table)
	}
	parts := []model.Table{table}
	if key >= 0 {
		parts = nil
		for i := range table.Views {
			if i != key {
				parts = append(parts, project(table, key, i))
			}
		}
	}
	for _, part := range parts {
		c, fits := n.tableNode(part)
		if !fits {
			return false
		}
		c.when, c.iff = when, iff
		n.nodes = append(n.nodes, c)
	}
	return true
}

// keyOf returns the first column in which all rows differ, or -1.
func (n *Network) keyOf(table model.Table) int {
	for i, x := range table.Views {
		if n.domains[x.Var].Size() >= uint64(len(table.Rows)) && areDifferent(project(table, i).Rows) {
			return i
		}
	}
	return -1
}

func areDifferent(rows [][]int64) bool {
	slices.SortFunc(rows, slices.Compare)
	return len(slices.CompactFunc(rows, slices.Equal)) == len(rows)
}

func project(table model.Table, columns ...int) (part model.Table) {
	for _, i := range columns {
		part.Views = append(part.Views, table.Views[i])
	}
	cells := make([]int64, 0, len(table.Rows)*len(columns))
	for _, row := range table.Rows {
		for _, i := range columns {
			cells = append(cells, row[i])
		}
		part.Rows = append(part.Rows, cells[len(cells)-len(columns):])
	}
	return part
}

// addIndexTables lets an index follow from two lookups in constant arrays that
// together tell it, which is how models read a map with two keys.
func (n *Network) addIndexTables(constraints []model.Posted) {
	isTaken := make([]bool, len(n.domains))
	var lookups []model.Element
	for _, p := range constraints {
		c, ok := p.Constraint.(model.Element)
		if ok && p.If == model.True && !slices.ContainsFunc(c.Array, func(x model.View) bool { return x.Coef != 0 }) {
			lookups = append(lookups, c)
		} else {
			model.Scope(p.Constraint, func(x model.View) { isTaken[x.Var] = true })
		}
	}
	previous := map[model.View]model.Element{}
	for _, c := range lookups {
		if other, met := previous[c.Index]; met && !isTaken[c.Index.Var] {
			isTaken[c.Index.Var] = n.addIndexTable(other, c)
		}
		previous[c.Index] = c
	}
}

// addIndexTable reports whether the results of two lookups tell their index.
func (n *Network) addIndexTable(a, b model.Element) bool {
	table := model.Table{Views: []model.View{a.Result, b.Result, a.Index}}
	for i := range min(len(a.Array), len(b.Array)) {
		table.Rows = append(table.Rows, []int64{a.Array[i].Offset, b.Array[i].Offset, int64(i)})
	}
	c, fits := n.tableNode(table)
	if !fits || !areDifferent(project(table, 0, 1).Rows) {
		return false
	}
	c.when = model.True
	n.nodes = append(n.nodes, c)
	return true
}

// tableNode reports false if a code may not fit.
func (n *Network) tableNode(table model.Table) (node, bool) {
	c, place := node{kind: within}, int64(1)
	rows, codes := table.Rows, make([]int64, len(table.Rows))
	for i, x := range table.Views {
		lo, hi := n.bounds(x)
		next, fits := exact.Mul(place, exact.SaturatingAdd(hi, 1-lo))
		if !fits || next > model.MaxValue {
			return c, false
		}
		c.terms = append(c.terms, model.View{Var: x.Var, Coef: place * x.Coef, Offset: place * (x.Offset - lo)})
		for r, row := range rows {
			if row[i] < lo || row[i] > hi {
				codes[r] = -1
			} else if codes[r] >= 0 {
				codes[r] += place * (row[i] - lo)
			}
		}
		c.places, place = append(c.places, place), next
	}
	c.places, c.set = append(c.places, place), model.Values(codes...).Intersect(model.Interval(0, place))
	return c, true
}

// tabulate readies a table to compute v, if the other columns leave that one value at most.
func (c *node) tabulate(v model.Var) bool {
	isOutput := func(x model.View) bool { return x.Var == v }
	at := slices.IndexFunc(c.terms, isOutput)
	if at < 0 || c.terms[at].Coef == 0 || slices.ContainsFunc(c.terms[at+1:], isOutput) || c.set.Size() > functionRows {
		return false
	}
	digits := make(map[int64]int64, c.set.Size())
	for code := range c.set.All() {
		digit := code%c.places[at+1] - code%c.places[at]
		if _, taken := digits[code-digit]; taken {
			return false
		}
		digits[code-digit] = digit
	}
	c.digits, c.result, c.coef = digits, c.terms[at], c.terms[at].Coef
	return true
}

// lookUp computes the output of table i, and returns its violation.
func (s *state) lookUp(i int32) int64 {
	c := &s.nodes[i]
	s.ticks += 6
	digit, found := c.digits[s.gauges[i].sum-s.values.Value(c.result)]
	if found {
		s.set(c.output, s.nearest(c.output, divide(digit-c.result.Offset, c.coef)))
	}
	return truth(!found || s.values.Value(c.result) != digit)
}
