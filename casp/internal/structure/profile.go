package structure

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
	"github.com/clingcon-go/clingcon-go/model"
	"slices"
)

// A Profile is what is guessed of a model from its make-up, before any search.
type Profile struct {
	HasRules bool
	// IsLinear tells that it has hardly anything but sums and clauses.
	IsLinear bool
	// IsRichInSums tells that it has long sums or a circuit, which learning is poor at, and little that relaxes badly.
	IsRichInSums bool
	// IsTour tells that it has only a circuit, lookups of constants and one sum.
	IsTour bool
	// Cells counts those of its tables and automata, and Sums the long ones that always hold.
	Cells, Sums int
}

// Profile returns that of the model.
func (s *Structure) Profile() Profile { return s.profile.get(s.Model, s.takeCensus) }

// A census counts the operands of a model by how well their constraints relax.
type census struct {
	// sums counts those of all sums that always hold, long those of the long ones, and longest those of one.
	sums, long, longest int
	// poor counts those that need a big M or are left out, and good those of other constraints.
	poor, good, clauses int
	cells, longSums     int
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
				n.long, n.longest, n.longSums = n.long+size, max(n.longest, size), n.longSums+1
			}
		} else if size == 1 {
			class = &n.good
		}
	case model.Clause:
		if class = &n.good; p.If == model.True {
			class = &n.clauses
		}
	case model.Table:
		class, n.cells = &n.good, n.cells+len(c.Views)*len(c.Rows)
	case model.Regular:
		const cellsPerState = 3
		class, n.cells = &n.good, n.cells+cellsPerState*len(c.Views)*len(c.Next)
	case model.Member, model.Maximum, model.Distinct, model.Inverse, model.Circuit, model.Reachable:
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

func (s *Structure) takeCensus(m *model.Model) Profile {
	n := census{poor: len(m.Rules)}
	for _, p := range m.Constraints {
		n.add(m, p)
	}
	if s.Program != nil {
		s.Program.EachRow(n.addRow)
	}
	isLinear := n.sums > 0 && 20*(n.poor+n.good) <= n.sums
	// One long sum is most likely the objective's.
	long := n.long - n.longest
	isRich := isLinear && n.long > n.clauses || long > 2*n.poor && 5*long > n.sums+n.good+n.clauses
	isRich = isRich || len(s.Routes()) > 0 && 10*n.poor < n.good
	return Profile{HasRules: len(m.Rules) > 0, IsLinear: isLinear, IsRichInSums: isRich, IsTour: isTour(m), Cells: n.cells, Sums: n.longSums}
}

func isTour(m *model.Model) bool {
	circuits, others := 0, 0
	for _, p := range m.Constraints {
		switch c := p.Constraint.(type) {
		case model.Circuit:
			circuits++
		case model.Element:
			if slices.ContainsFunc(c.Array, func(x model.View) bool { return x.Coef != 0 }) {
				return false
			}
		default:
			others++
		}
	}
	return circuits == 1 && others <= 1
}
