package tree

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
)

// A form is how much of a model a relaxation sees.
type form uint8

const (
	// opaque models must earn the tree its time.
	opaque form = iota
	// richInSums models have long sums, which learning is poor at, and little that relaxes badly.
	richInSums
	// integerProgram models minimise, with hardly anything but sums and clauses.
	integerProgram
)

// A census counts the operands of a model by how well their constraints relax.
type census struct {
	// sums counts those of all sums that always hold, long those of the long ones, and longest those of one.
	sums, long, longest int
	// poor counts those that need a big M or are left out, and good those of other constraints.
	poor, good, clauses int
}

func (n *census) add(m *model.Model, p model.Posted) {
	const leastLong = 5
	size, class := 0, &n.poor
	model.Scope(p.Constraint, func(x model.View) {
		if x.Coef != 0 {
			size++
		}
	})
	switch c := p.Constraint.(type) {
	case model.Linear:
		if p.If == model.True && c.Relation != model.NotEqual {
			if class = &n.sums; size >= leastLong {
				n.long, n.longest = n.long+size, max(n.longest, size)
			}
		} else if size == 1 {
			class = &n.good
		}
	case model.Clause:
		if class = &n.good; p.If == model.True {
			class = &n.clauses
		}
	case model.Member, model.Maximum, model.Table, model.Regular, model.Distinct, model.Inverse, model.Circuit, model.Reachable:
		class = &n.good
	case model.Product:
		if min(m.Domains[c.X.Var].Size(), m.Domains[c.Y.Var].Size()) <= 2 {
			class = &n.good
		}
	case model.Element:
		if size <= 2 {
			class = &n.good
		}
	}
	*class += size
}

func (n *census) addRow(r *mixed.Row) {
	if size := len(r.Terms); r.If == model.True {
		n.sums, n.long, n.longest = n.sums+size, n.long+size, max(n.longest, size)
	} else {
		n.poor += size
	}
}

func formOf(known *structure.Structure, minimize bool) form {
	m := known.Model
	n := census{poor: len(m.Rules)}
	for _, p := range m.Constraints {
		n.add(m, p)
	}
	if known.Program != nil {
		known.Program.EachRow(n.addRow)
	}
	isLinear := n.sums > 0 && 20*(n.poor+n.good) <= n.sums
	// One long sum is most likely the objective's.
	switch long := n.long - n.longest; {
	case isLinear && minimize:
		return integerProgram
	case isLinear && n.long > n.clauses, long > 2*n.poor && 5*long > n.sums+n.good+n.clauses:
		return richInSums
	}
	return opaque
}

func (f form) promise() float64 {
	return [...]float64{opaque: 2 * leastPromise, richInSums: hope, integerProgram: mostPromise}[f]
}

// Guess returns the promise of a tree that has not begun.
func Guess(known *structure.Structure, minimize bool) float64 {
	return formOf(known, minimize).promise()
}

// IsAtHome reports whether a model is hardly more than a linear program with integers.
func IsAtHome(known *structure.Structure, minimize bool) bool {
	return formOf(known, minimize) == integerProgram
}

// Setup estimates the ticks that the columns for tuples and transitions take to make, which no turn can put off.
func Setup(m *model.Model) float64 {
	const ticksPerCell, mostCells, cellsPerState = 30, 3_000_000, 3
	cells := 0
	for _, p := range m.Constraints {
		switch c := p.Constraint.(type) {
		case model.Table:
			cells += len(c.Views) * len(c.Rows)
		case model.Regular:
			cells += cellsPerState * len(c.Views) * len(c.Next)
		}
	}
	return ticksPerCell * float64(min(cells, mostCells))
}
