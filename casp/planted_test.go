package casp_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// Models that take real search are solved under several random configurations.
// Every solution that is reported has passed the model check, so a wrong answer
// is a proof or a list that leaves out the planted one, or one of another run.
func TestPlantedModelsAgree(t *testing.T) {
	tally := tally{progress: map[string]int{}}
	for seed, end := modeltest.Seeds(40); seed < end; seed++ {
		p := modeltest.Plant(seed)
		if err := p.Model.Check(p.Solution); err != nil {
			t.Fatalf("seed %d: the planted solution is none: %v", seed, err)
		}
		c := contest{Planter: p, tally: &tally, known: []model.Assignment{p.Solution}}
		if err := c.hold(t.Context()); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
	t.Logf("%+v", tally)
	if tally.finished == 0 {
		t.Errorf("no run finished, so nothing was shown: %+v", tally)
	}
}

type tally struct {
	runs, finished, audited, conflicts int64
	// progress counts the better solutions and bounds of each tactic.
	progress map[string]int
}

// A contest is the runs on one model.
type contest struct {
	*modeltest.Planter
	*tally
	known   []model.Assignment
	history []run
}

type run struct {
	options     casp.Options
	query       casp.Query
	found       []model.Assignment
	exhausted   bool
	lowerBounds []int64
}

// A run that meets one of these limits claims less, and does not fail.
const (
	patience      = 300 * time.Millisecond
	mostSolutions = 300
)

func (c *contest) hold(ctx context.Context) error {
	for round := range 6 {
		r := run{options: randomOptions(c.Generator)}
		r.options.Presolve.DomainSize = max(r.options.Presolve.DomainSize, 0) // wide sums would be refused
		if round == 0 {
			r.options = casp.DefaultOptions()
			r.options.FreeSearch = true
		}
		if round >= 4 {
			r.query = casp.Query{Mode: casp.All, Bound: c.bestCosts(), Project: c.projection()}
			r.query.Bound[len(r.query.Bound)-1] += 2
		}
		if err := c.solve(ctx, &r, round%2 == 1); err != nil {
			return fmt.Errorf("round %d: %w\noptions %+v", round, err, r.options)
		}
		c.history = append(c.history, r)
	}
	for round, r := range c.history {
		if err := c.contradiction(r); err != nil {
			return fmt.Errorf("round %d: %w\noptions %+v", round, err, r.options)
		}
	}
	return nil
}

// projection returns few enough variables that their solutions can be listed.
func (c *contest) projection() (vars []model.Var) {
	for v, d := range c.Model.Domains {
		if d.Size() < 20 && (len(vars) == 0 || c.OneIn(len(c.Model.Domains)/6+1)) {
			vars = append(vars, model.Var(v))
		}
	}
	return vars
}

func (c *contest) bestCosts() []int64 {
	best := costsOf(c.Model, c.Solution)
	for _, a := range c.known {
		if costs := costsOf(c.Model, a); slices.Compare(costs, best) < 0 {
			best = costs
		}
	}
	return best
}

func (c *contest) solve(ctx context.Context, r *run, audit bool) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	options, target, reached := r.options, c.bestCosts(), false
	if audit {
		options = casp.Audited(ctx, options, target)
		c.audited++
	}
	options.OnProgress = func(p casp.Progress) { c.progress[p.Source]++ }
	solver := casp.New(c.Model, options)
	result, err := solver.Solve(ctx, r.query, func(s casp.Solution) bool {
		r.found = append(r.found, s.Values)
		reached = r.query.Mode == casp.Best && !options.Incremental && slices.Compare(s.Costs, target) <= 0
		return len(r.found) < mostSolutions
	})
	statistics := solver.Statistics()
	r.exhausted, r.lowerBounds, c.known = result.Exhausted, statistics.LowerBounds, append(c.known, r.found...)
	c.runs, c.conflicts = c.runs+1, c.conflicts+statistics.Conflicts
	if result.Exhausted {
		c.finished++
	}
	if fault, ok := errors.AsType[*casp.Fault](err); ok {
		// With a solution as good as the audited ones, a kernel may drop those.
		if reached && strings.Contains(fault.Cause, "cuts off the solution") {
			return nil
		}
		return fmt.Errorf("%.400w\n%s", err, fault.Stack)
	}
	return err
}

// contradiction returns what the known solutions show to be wrong about a run.
func (c *contest) contradiction(r run) error {
	best := c.bestCosts()
	if r.query.Mode == casp.Best {
		if r.exhausted && (len(r.found) == 0 || !slices.Equal(costsOf(c.Model, r.found[len(r.found)-1]), best)) {
			return fmt.Errorf("it finished after %d solutions, without one that costs %v", len(r.found), best)
		}
		if slices.Compare(r.lowerBounds, best) > 0 {
			return fmt.Errorf("it proved the lower bounds %v, but a solution costs %v", r.lowerBounds, best)
		}
		return nil
	}
	listed := projected(r.found, r.query.Project)
	if len(slices.CompactFunc(slices.Clone(listed), slices.Equal)) < len(listed) {
		return errors.New("it listed a solution twice")
	}
	for _, a := range c.known {
		_, found := slices.BinarySearchFunc(listed, projected([]model.Assignment{a}, r.query.Project)[0], slices.Compare)
		if r.exhausted && !found && slices.Compare(costsOf(c.Model, a), r.query.Bound) <= 0 {
			return fmt.Errorf("its %d solutions lack %v", len(listed), a)
		}
	}
	return nil
}
