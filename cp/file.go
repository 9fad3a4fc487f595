package cp

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/internal/fznwrite"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/verify"
)

// WriteFlatZinc writes the model as it stands, with its names, objectives, hints and search order, for the
// command clingcon-go to solve or explain. The options are not in it.
func (m *Model) WriteFlatZinc(w io.Writer) error {
	p, err := m.build()
	if err != nil {
		return err
	}
	return m.write(w, p)
}

func (m *Model) write(w io.Writer, p *problem) error {
	describe := func(about variable) fznwrite.Variable {
		return fznwrite.Variable{Name: about.name, IsOutput: about.owner != nil && !m.isStranger(about), IsBool: about.isBool}
	}
	return fznwrite.Write(w, fznwrite.Problem{
		Model: p.Model, Variables: mapped(m.variables, describe), Floats: mapped(m.floats, describe),
		Maximized: mapped(m.goals, func(g goal) bool { return g.sign < 0 }),
	})
}

// flattened returns the problem as it is read from its FlatZinc, which is what a proof speaks of.
func (s *solving) flattened(ctx context.Context) (*flatzinc.Problem, error) {
	if s.problem.HasFloats() || len(s.assumed) > 0 {
		return nil, errors.New("a proof cannot cover floats or assumptions")
	}
	var text bytes.Buffer
	if err := s.write(&text, s.problem); err != nil {
		return nil, err
	}
	return flatzinc.Read(ctx, &text, flatzinc.Options{})
}

// unflattened returns the solution that goes with one of the FlatZinc.
func (s *solving) unflattened(flat *flatzinc.Problem, found model.Assignment) *Solution {
	values, outputs := make(model.Assignment, len(s.variables)), flat.Outputs
	for v, about := range s.variables {
		switch {
		case about.compute != nil:
			values[v] = about.compute(values)
		case about.owner == nil || s.isStranger(about):
			values[v] = s.problem.Domains[v].Min()
		case about.isBool:
			values[v], outputs = found.Value(outputs[0].Bools[0].View()), outputs[1:]
		default:
			values[v], outputs = found.Value(outputs[0].Ints[0]), outputs[1:]
		}
	}
	return s.solutionAt(values)
}

func (s *solving) prove(ctx context.Context) error {
	flat, err := s.flattened(ctx)
	if err != nil {
		return unlessEnded(ctx, err)
	}
	s.options.Incremental = false
	proof := casp.NewProof(s.proof)
	_, err = s.ask(ctx, casp.New(flat.Model, s.options), casp.Query{Proof: proof}, func(found casp.Solution) *Solution {
		return s.unflattened(flat, found.Values)
	})
	return errors.Join(err, proof.Close())
}

func unlessEnded(ctx context.Context, err error) error {
	if errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

// Verify checks a [Proof] against the model as it stands, by code that shares nothing with the search.
// It returns what the proof shows, or why it is refused.
func (m *Model) Verify(ctx context.Context, proof io.Reader) (Result, error) {
	s, err := m.newSolving(nil)
	if err != nil {
		return Result{}, err
	}
	flat, err := s.flattened(ctx)
	if err != nil {
		return Result{}, err
	}
	shown, err := verify.Proof(ctx, flat.Model, proof, nil)
	if err != nil {
		return Result{}, err
	}
	if s.floor, s.isRefuted = shown.LowerBounds, shown.Exhausted && shown.Values == nil; shown.Values != nil {
		s.best, s.isProven = s.unflattened(flat, shown.Values), shown.Exhausted && len(m.goals) > 0
	}
	return s.result(), nil
}
