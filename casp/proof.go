package casp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// A Proof records why the answer to one query holds, for package verify to check.
type Proof struct{ writer *proof.Writer }

// NewProof returns one that is streamed to w.
func NewProof(w io.Writer) *Proof { return &Proof{proof.NewWriter(w)} }

// Close ends the proof, and returns the first error in writing it, which does not stop a search.
// It may be called during the query: the proof then shows the best solution and bound so far.
func (p *Proof) Close() error { return p.writer.Close() }

// validateProof names what a proof cannot cover, if the query or the options ask for any such thing.
func (s *Solver) validateProof(q Query) error {
	o, p := s.options, s.options.Presolve
	for _, refusal := range []struct {
		applies bool
		what    string
	}{
		{q.Mode != Best, "an enumeration"},
		{len(q.Assumptions) > 0 || q.Bound != nil, "assumptions or a bound on the costs"},
		{!s.model.Search.OnRestart.IsEmpty(), "on_restart"},
		{o.Incremental, "an incremental solver"},
		{o.AbsoluteGap+o.RelativeGap > 0 && len(s.model.Levels()) > 1, "a gap over several priorities"},
		{slices.Contains(o.Tactics, "symmetry"), "the tactic symmetry"},
		{o.TranslateConstraints != 0, "--translate-constraints"},
		{o.LearnNogoods, "--learn-nogoods"},
		{p.DontCarePropagation, "--dont-care-propagation"},
		{p.DistinctToCard || p.DistinctToInequalities || p.DistinctPigeon || p.DistinctPermutation, "the --distinct options"},
		{p.SplitSize >= 2, "--split-size"},
	} {
		if refusal.applies {
			return fmt.Errorf("a proof cannot cover %s", refusal.what)
		}
	}
	if q.Proof.writer == nil {
		return errors.New("make a proof with NewProof")
	}
	return nil
}

// presolveWithProof is [Solver.presolve] for the expansion of the model, which is what a proof speaks of.
func (s *Solver) presolveWithProof(ctx context.Context, q Query) (*presolved, error) {
	expanded, err := proof.Expand(s.model)
	if err != nil {
		return nil, err
	}
	w := q.Proof.writer
	if err := w.Begin(s.model, len(expanded.Domains)); err != nil {
		return nil, err
	}
	var lines []proof.ID
	run := func(ctx context.Context, m *model.Model, options presolve.Options, frozen []model.Var) (result *presolve.Result, err error) {
		result, lines, err = presolve.RunWithProof(ctx, m, options, frozen, s.options.FreeSearch, w)
		return result, err
	}
	p, err := s.presolveIntegers(ctx, run, expanded, q, nil)
	if err == nil {
		p.integers, p.lines = s.model, lines
	}
	return p, err
}

// Record implements tactic.Observer.
func (a *answer) Record(best *tactic.Incumbent) {
	if p := a.query.Proof; p != nil {
		p.writer.Solution(a.presolved.restore(best.Values))
	}
}
