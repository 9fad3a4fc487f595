package aspsolve

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A call is the solving of one step.
type call struct {
	*session
	step   aspif.Step
	query  casp.Query
	result casp.Result
	// onModel, unless nil, sees each model before it is printed, and says whether to go on.
	onModel func() bool
	// limit is how many models to find, or 0.
	limit int64
	// number counts the models, and starts again once the optimum is proven.
	number int64
	// dismissed means that no more models were wanted.
	dismissed bool
	// latest is when the last model was found.
	begun, latest time.Time

	// current is the last model, and extension what a script has added to it.
	current   casp.Solution
	extension []string
	announced bool
	// isQuiet tells that the next model follows at once, so that the output can wait.
	isQuiet bool
	// estimate tells which literals are consequences, by the models so far.
	estimate map[model.Lit]bool
}

func (s *session) newCall(step aspif.Step) *call {
	return &call{session: s, step: step, begun: time.Now(), latest: time.Now()}
}

func (c *call) solve(ctx context.Context) error {
	if err := c.start(); err != nil {
		return err
	}
	return c.finish(ctx, c.search(ctx))
}

func (c *call) start() error {
	if err := c.prepare(c.step); err != nil {
		return err
	}
	c.ask()
	c.summary.calls++
	c.summary.solving = true
	c.printer.startCall()
	return c.out.Flush()
}

func (c *call) search(ctx context.Context) (err error) {
	if c.Proof.IsWanted() {
		return c.searchWithProof(ctx)
	}
	if c.Enumeration == Preferred {
		if preferences := c.preferences(); preferences != nil {
			return c.searchPreferred(ctx, preferences)
		}
	}
	c.result, err = c.solver.Solve(ctx, c.query, c.report)
	return err
}

// finish sums up a search that has ended with err.
func (c *call) finish(ctx context.Context, err error) error {
	last := &c.summary.last
	if last.models > 0 && !c.printsEachOptimum() {
		c.print(c.printModels() == ForLast, c.printCosts() == ForLast)
	}
	c.printer.finishCall()
	last.exhausted = c.result.Exhausted || last.models > 0 && c.hasOneModelAtMost()
	if last.optimizing {
		last.lower = c.solver.Statistics().LowerBounds
	}
	if c.summary.solveTime += time.Since(c.begun); c.result.Exhausted {
		c.summary.unsatTime += time.Since(c.latest)
	}
	if err := cmp.Or(err, c.out.Flush()); err != nil {
		return err
	}
	if !c.result.Exhausted && !c.dismissed && ctx.Err() != nil {
		return ctx.Err()
	}
	c.summary.solving = false
	return nil
}

func (c *call) seeksConsequences() bool { return c.Enumeration == Brave || c.Enumeration == Cautious }

// ask turns the command line's reasoning modes into a query.
func (c *call) ask() {
	levels := len(c.model.Levels())
	if c.Optimization == IgnoreCosts {
		levels = 0
	}
	optimizing := levels > 0 && c.Optimization != WithinBound
	c.summary.last = outcome{hasCosts: levels > 0, optimizing: optimizing, enumeration: c.Enumeration}
	if c.limit = c.Models; c.limit == DefaultModels {
		if c.limit = 1; optimizing || c.seeksConsequences() {
			c.limit = 0
		}
	}
	c.query = casp.Query{Assumptions: c.step.Assumptions, IgnoreObjectives: levels == 0, ReuseValues: true, Limit: c.Limit}
	if c.Bound != nil && levels > 0 {
		c.query.Bound = padded(c.Bound, levels)
	}
	switch {
	case c.seeksConsequences():
		c.query.Mode, c.query.IgnoreObjectives, c.query.Candidates = casp.Brave, !optimizing, c.candidates()
		if c.Enumeration == Cautious {
			c.query.Mode = casp.Cautious
		}
	case optimizing && c.Optimization == AllOptima:
		c.query.Mode, c.query.Project = casp.AllOptimal, c.projection()
	case optimizing || c.limit == 1 && levels == 0:
		c.query.Mode = casp.Best
	default:
		c.query.Mode, c.query.Project = casp.All, c.projection()
	}
}

// padded returns a bound for each level, where those that are left out admit any cost.
func padded(bound []int64, levels int) []int64 {
	all := slices.Repeat([]int64{model.MaxValue}, levels)
	copy(all, bound)
	return all
}

// isAuxiliary follows clingo, for which such a name starts with _.
func isAuxiliary(output aspif.Output) bool { return strings.HasPrefix(output.Name, "_") }

// projection returns the atoms that tell models apart, or nil for everything.
func (c *call) projection() []model.Var {
	atoms := []model.Var{}
	switch {
	case c.Projection == ProjectNone:
		return nil
	case c.projectsOnDeclared():
		atoms = append(atoms, c.step.Project...)
	default:
		for _, output := range c.step.Outputs {
			if output.If != model.True && !isAuxiliary(output) {
				atoms = append(atoms, output.If.Var())
			}
		}
	}
	slices.Sort(atoms)
	return slices.Compact(atoms)
}

func (c *call) projectsOnDeclared() bool {
	return c.Projection == ProjectDeclared || c.Projection != ProjectShown && c.step.Project != nil
}

// hasOneModelAtMost recognises the programs that the grounder has solved, for
// which clingo reports its one model as the last.
func (c *call) hasOneModelAtMost() bool {
	isFactOrConstraint := func(r model.Rule) bool { return len(r.Head) == 0 || len(r.Head) == 1 && !r.Choice && len(r.Body) == 0 }
	if len(c.model.Atoms)+1 != len(c.model.Domains) {
		return false
	}
	return !slices.ContainsFunc(c.model.Rules, func(r model.Rule) bool { return !isFactOrConstraint(r) })
}

// inFirstPhase reports whether the optimum is still sought, after which the
// optimal models are gone through.
func (c *call) inFirstPhase() bool {
	return c.summary.last.optimizing && c.query.Mode != casp.Best && c.summary.last.optimal == 0
}

func (c *call) hasEnough() bool {
	if costs := c.summary.last.costs; c.GoodEnough != nil && c.summary.last.optimizing && !c.current.Optimal {
		if slices.Compare(costs, padded(c.GoodEnough, len(costs))) <= 0 {
			return true
		}
	}
	return c.limit > 0 && c.number >= c.limit && !c.inFirstPhase()
}

func (c *call) report(solution casp.Solution) bool {
	last := &c.summary.last
	if c.latest = time.Now(); last.models == 0 {
		c.summary.firstModelTime += c.latest.Sub(c.begun)
	}
	if solution.Optimal {
		if last.optimal++; last.optimal == 1 {
			c.number = 0
		}
	}
	c.number++
	last.models++
	c.summary.models++
	if last.hasCosts {
		last.costs = solution.Costs
	}
	c.current, c.extension, c.announced = solution, nil, false
	if c.seeksConsequences() && !c.inFirstPhase() {
		c.refineConsequences()
	}
	wanted := c.onModel == nil || c.onModel()
	c.announce()
	c.dismissed = !wanted || c.hasEnough()
	return (c.isQuiet || c.out.Flush() == nil) && !c.dismissed
}
