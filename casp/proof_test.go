package casp_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/verify"
)

// certify solves m with a proof, and returns an error unless the checker finds in that all that the solver claims.
func certify(ctx context.Context, m *model.Model, options casp.Options) (casp.Result, error) {
	var text bytes.Buffer
	proof, solver := casp.NewProof(&text), casp.New(m, options)
	result, err := solver.Solve(ctx, casp.Query{Proof: proof}, nil)
	if fault, ok := errors.AsType[*casp.Fault](err); ok {
		err = fmt.Errorf("%w\n%s", err, fault.Stack)
	}
	bounds := solver.Statistics().LowerBounds
	if err != nil {
		return result, err
	}
	if err := proof.Close(); err != nil {
		return result, err
	}
	shown, err := verify.Proof(context.WithoutCancel(ctx), m, bytes.NewReader(text.Bytes()), nil)
	if step, ok := errors.AsType[*verify.StepError](err); ok {
		lines := strings.Split(text.String(), "\n")
		err = fmt.Errorf("%w\n%.3000s", err, strings.Join(slices.Concat(lines[step.Line-1:step.Line], lines[max(0, step.Line-12):step.Line-1]), "\n"))
	}
	switch {
	case err != nil:
	case result.Exhausted && !shown.Exhausted || result.Solutions > 0 && shown.Values == nil,
		ctx.Err() == nil && (!slices.Equal(result.Last.Costs, shown.Costs) || result.Solutions == 0 && shown.Values != nil):
		err = fmt.Errorf("the solver claims %+v, and its proof shows %+v", result, shown)
	case !shown.Exhausted && slices.Compare(bounds, shown.LowerBounds) > 0:
		err = fmt.Errorf("the solver claims the bounds %v, and its proof shows %v", bounds, shown.LowerBounds)
	}
	return result, err
}

func isRefusal(err error) bool {
	return err != nil && strings.Contains(err.Error(), "a proof cannot cover")
}

// provable draws options that a proof covers.
func provable(g *modeltest.Generator) casp.Options {
	o := randomOptions(g)
	p := &o.Presolve
	o.Incremental, o.LearnNogoods, o.TranslateConstraints, p.SplitSize = false, false, 0, -1
	p.DontCarePropagation, p.DistinctToCard, p.DistinctToInequalities, p.DistinctPigeon, p.DistinctPermutation = false, false, false, false, false
	o.Tactics = slices.DeleteFunc(o.Tactics, func(name string) bool { return name == "symmetry" })
	if g.OneIn(4) {
		o.Strategy, o.Tactics = casp.Adaptive, []string{"simplex"}
	}
	return o
}

func TestProofsOfSmallModelsHold(t *testing.T) {
	for seed, end := modeltest.Seeds(4000); seed < end; seed++ {
		g := modeltest.New(seed, 1500)
		options := provable(g)
		for range 1 + g.IntN(3) {
			grow(g)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 10*patience)
		result, err := certify(ctx, g.Model, options)
		cancel()
		// The checker trusts the model's expansion, so that needs another judge.
		if err == nil && result.Exhausted && slices.ContainsFunc(modeltest.Solutions(g.Model), func(a model.Assignment) bool {
			var costs []int64
			for _, level := range g.Model.Levels() {
				costs = append(costs, level.Cost(a))
			}
			return result.Solutions == 0 || slices.Compare(costs, result.Last.Costs) < 0
		}) {
			err = errors.New("brute force finds a better solution")
		}
		if err != nil && !isRefusal(err) {
			t.Errorf("seed %d: %v\n%s", seed, err, modeltest.Describe(g.Model))
		}
	}
}

// These are beyond brute force, so the checker is the only judge of what is claimed.
func TestProofsOfPlantedModelsHold(t *testing.T) {
	for seed, end := modeltest.Seeds(60); seed < end; seed++ {
		p := modeltest.Plant(seed)
		for round := range 2 {
			ctx, cancel := context.WithTimeout(t.Context(), patience)
			_, err := certify(ctx, p.Model, provable(p.Generator))
			if cancel(); err != nil && !isRefusal(err) {
				t.Errorf("seed %d, round %d: %v", seed, round, err)
			}
		}
	}
}

func TestProofsOfMediumModelsHold(t *testing.T) {
	for seed, end := modeltest.Seeds(24); seed < end; seed++ {
		g := modeltest.New(seed, 1)
		d := modeltest.Disguise{CostBits: g.IntN(2) * g.IntN(56), RowBits: g.IntN(2) * g.IntN(30), Negated: g.OneIn(2), Shift: g.Between(-999, 999)}
		for _, tactics := range [][]string{nil, {"simplex"}, {"cores", "shaving"}} {
			ctx, cancel := context.WithTimeout(t.Context(), patience)
			options := casp.Options{FreeSearch: true, Tactics: tactics, Threads: 1 + g.IntN(2)*g.IntN(4)}
			_, err := certify(ctx, modeltest.NewMedium(seed, d).Model, options)
			if cancel(); err != nil {
				t.Errorf("seed %d by %v: %v", seed, tactics, err)
			}
		}
	}
}
