package casp_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
)

// A medium model is solved in disguises and by tactics that must not change its optimum.
// Each solution has passed the model check, so a wrong answer is a claim that another run refutes.
func TestDisguisesAgree(t *testing.T) {
	for seed, end := modeltest.Seeds(6); seed < end; seed++ {
		p := newParade(t, seed)
		g := modeltest.New(seed, 1)
		for _, d := range []modeltest.Disguise{
			{CostBits: 41 + g.IntN(15)},
			{CostBits: 41 + g.IntN(15), Negated: true, Shift: g.Between(-1<<50, 1<<50)},
			{RowBits: 1 + g.IntN(30), Negated: g.OneIn(2)},
			{Laziness: 1 << g.Between(10, 34), Shift: g.Between(-999, 999)},
			{AtMost: new(p.best)},
			{AtMost: new(p.best - 1), RowBits: g.IntN(20)},
		} {
			p.run(d, casp.Options{Seed: g.Uint64N(3)})
		}
		for _, name := range casp.Tactics() {
			p.run(modeltest.Disguise{CostBits: g.IntN(2) * g.IntN(56), Negated: g.OneIn(2)}, casp.Options{Tactics: []string{name, "activity"}})
		}
		p.judge()
	}
}

func TestThreadsAgree(t *testing.T) {
	for seed, end := modeltest.Seeds(6); seed < end; seed++ {
		p := newParade(t, seed)
		g := modeltest.New(seed, 1)
		for _, d := range []modeltest.Disguise{{CostBits: g.IntN(56)}, {AtMost: new(p.best)}, {AtMost: new(p.best - 1)}} {
			p.run(d, casp.Restless(casp.Options{Threads: 3 + g.IntN(6), Seed: seed}, 64))
		}
		// Threads that do the same find their solutions at nearly the same time.
		for _, name := range []string{"local", "simplex", "local", "simplex"} {
			p.run(modeltest.Disguise{AtMost: new(p.best + max(p.best, -p.best)/4)}, casp.Options{Threads: 3 + g.IntN(6), Tactics: []string{name}})
		}
		p.judge()
	}
}

// A parade is the runs on one medium problem.
type parade struct {
	*testing.T
	seed uint64
	// best is the least plain cost that any run has reached.
	best   int64
	claims []claim
}

// A claim says what is wrong with a run, if some solution has a plain cost.
type claim func(plain int64) error

func newParade(t *testing.T, seed uint64) *parade {
	t.Helper()
	p := &parade{T: t, seed: seed, best: math.MaxInt32}
	p.run(modeltest.Disguise{}, casp.Options{})
	return p
}

func (p *parade) run(d modeltest.Disguise, options casp.Options) {
	p.Helper()
	m := modeltest.NewMedium(p.seed, d)
	options.FreeSearch = true
	solver, name := casp.New(m.Model, options), fmt.Sprintf("seed %d as %+v by %v on %d threads", p.seed, d, options.Tactics, options.Threads)
	ctx, cancel := context.WithTimeout(p.Context(), patience)
	defer cancel()
	result, err := solver.Solve(ctx, casp.Query{}, nil)
	if fault, ok := errors.AsType[*casp.Fault](err); ok {
		p.Errorf("%s: %v\n%s", name, err, fault.Stack)
	} else if err != nil {
		p.Errorf("%s: %v", name, err)
	}
	own := int64(math.MaxInt64)
	if result.Solutions > 0 {
		own = m.Plain.Cost(result.Last.Values)
		p.best = min(p.best, own)
	}
	bounds := solver.Statistics().LowerBounds
	p.claims = append(p.claims, func(plain int64) error {
		switch {
		case d.AtMost != nil && plain > *d.AtMost:
		case result.Exhausted && own > plain:
			return fmt.Errorf("%s: it finished without a solution of cost %d", name, plain)
		case len(bounds) > 0 && bounds[0] > m.Cost(plain):
			return fmt.Errorf("%s: it proved the bound %d, but a solution costs %d", name, bounds[0], m.Cost(plain))
		}
		return nil
	})
}

func (p *parade) judge() {
	p.Helper()
	if p.best == math.MaxInt32 {
		p.Logf("seed %d: no run found a solution", p.seed)
		return
	}
	for _, refuted := range p.claims {
		if err := refuted(p.best); err != nil {
			p.Error(err)
		}
	}
}
