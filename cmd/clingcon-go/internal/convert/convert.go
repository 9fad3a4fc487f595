// Package convert turns FlatZinc into aspif, as the paper's fz2aspif does.
package convert

import (
	"errors"
	"fmt"
	"io"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/entry"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/model"
)

var errUnwritable = fmt.Errorf("%w; flatten the model with 'minizinc -c --solver clingcon-go-linear'", aspif.ErrUnwritable)

// Admit is a [flatzinc.Options.Admit] that refuses what aspif cannot express.
func Admit(c model.Constraint) error {
	if !aspif.Writable(c) {
		return errUnwritable
	}
	return nil
}

// Write prints a problem as aspif, with the entry x[I,...] of an output under
// the name x(I,...). It writes nothing unless the whole problem converts.
func Write(to io.Writer, problem *flatzinc.Problem) error {
	if err := problem.Model.Validate(); err != nil {
		return err
	}
	switch {
	case problem.Floats != nil:
		return errors.New("the model has floats, which aspif lacks")
	case !problem.Model.Search.OnRestart.IsEmpty():
		return errors.New("the model uses on_restart, which aspif lacks")
	}
	// An assumption becomes a constraint, as it does in MiniZinc for a solver that has none.
	for _, a := range problem.Assumptions {
		problem.Model.Add(model.Clause{Lits: []model.Lit{a.Lit}})
	}
	var atoms []aspif.Output
	var variables []aspif.Variable
	for _, o := range problem.Outputs {
		shape := entry.Shape(o.IndexSets)
		if o.IsArray && shape == nil {
			shape = entry.Shape{{Lo: 1, Hi: int64(len(o.Ints) + len(o.Bools) + len(o.Sets))}}
		}
		for i, x := range o.Ints {
			variables = append(variables, aspif.Variable{Name: shape.Term(o.Name, i), X: x})
		}
		for i, l := range o.Bools {
			atoms = append(atoms, aspif.Output{Name: shape.Term(o.Name, i), If: l})
		}
		for i, set := range o.Sets {
			for _, r := range set.Fixed {
				atoms = append(atoms, aspif.Output{Name: shape.Term(o.Name, i, r), If: model.True})
			}
			for j, v := range set.Optional.Values {
				atoms = append(atoms, aspif.Output{Name: shape.Term(o.Name, i, model.Range{Lo: v, Hi: v}), If: set.Optional.Has[j]})
			}
		}
	}
	return aspif.Write(to, problem.Model, atoms, variables)
}
