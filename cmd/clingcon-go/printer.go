package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"errors"
	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/certificate"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/fznsolve"
	"github.com/clingcon-go/clingcon-go/flatzinc"
)

// A printer writes all that a FlatZinc run shows. The solver and the goroutine
// that ends the run both call it; the solver writes nothing after conclude.
type printer struct {
	*settings
	out, log io.Writer

	mutex    sync.Mutex
	problem  *flatzinc.Problem
	solver   *fznsolve.Solver
	proof    *certificate.Certificate
	readTime time.Duration
	best     fznsolve.Solution
	found    int64
	// withheld is set while best has not been printed.
	withheld bool
	logged   bool
	finished bool
	text     []byte
	err      error
}

func (p *printer) warn(format string, args ...any) {
	fmt.Fprintf(p.log, "clingcon-go: warning: "+format+"\n", args...)
}

func (p *printer) start(problem *flatzinc.Problem, solver *fznsolve.Solver) (err error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.proving.IsWanted() && !p.finished {
		if p.proof, err = certificate.Start(p.proving, problem.Model); err != nil {
			return err
		}
		solver.Proof = p.proof.Proof
	}
	p.problem, p.solver, p.readTime = problem, solver, time.Since(started)
	for _, warning := range problem.Warnings {
		p.warn("%s", warning)
	}
	if p.verbose {
		fmt.Fprintf(p.log, "%% read %d variables and %d constraints in %.2f s\n",
			len(problem.Model.Domains)-1, len(problem.Model.Constraints), p.readTime.Seconds())
	}
	return nil
}

// solution reports whether the search should go on.
func (p *printer) solution(s fznsolve.Solution) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.finished {
		return false
	}
	earlier, wasWithheld := p.best, p.withheld
	p.best = s
	p.found++
	switch p.withheld = true; {
	case p.problem.Hierarchical && p.all:
		// All solutions are listed, and the best is kept back to be the last.
		if wasWithheld && slices.Compare(s.Costs, earlier.Costs) < 0 {
			s, earlier = earlier, s
		}
		if wasWithheld {
			p.write(p.appendSolution(p.text[:0], s))
			p.best = earlier
		}
	case p.problem.Goal == flatzinc.Satisfy || p.all:
		p.writeBest()
	case p.intermediate && !wasWithheld:
		// A reader that keeps up misses nothing.
		for end := time.Now().Add(readerGrace); hasUnread(p.out) && time.Now().Before(end); {
			time.Sleep(readerGrace / 100)
		}
		p.writeWhenRead()
	}
	return p.err == nil && p.found != p.solutions
}

const readerGrace = 20 * time.Millisecond

func (p *printer) writeBest() {
	p.withheld = false
	p.write(p.appendSolution(p.text[:0], p.best))
}

func (p *printer) appendSolution(text []byte, s fznsolve.Solution) []byte {
	return p.problem.AppendSolution(text, s.Values, s.Floats...)
}

// writeWhenRead prints the best solution once the reader has taken the last.
// MiniZinc can need seconds to show one, and would fall ever further behind.
func (p *printer) writeWhenRead() {
	if !hasUnread(p.out) {
		p.writeBest()
		return
	}
	time.AfterFunc(2*time.Millisecond, func() {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		if !p.finished {
			p.writeWhenRead()
		}
	})
}

func (p *printer) write(text []byte) {
	if p.text = text; p.err == nil {
		_, p.err = p.out.Write(text)
	}
}

// conclude takes no more solutions, ends the proof, and withdraws a verdict that fails its check.
func (p *printer) conclude(o *fznsolve.Outcome) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.finished = true; !p.proving.IsWanted() {
		return nil
	}
	if p.proof == nil {
		return errors.New("the run ended before the proof began")
	}
	stands, err := p.proof.Finish(certificate.Claim{IsFinal: o.Exhausted, IsFound: p.found > 0, Costs: p.best.Costs})
	o.Exhausted = o.Exhausted && stands
	return err
}

// finish follows conclude.
func (p *printer) finish(o fznsolve.Outcome) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	text := p.text[:0]
	if p.withheld && !o.Unbounded {
		text = p.appendSolution(text, p.best)
	}
	status, outcome := "", "stopped"
	switch {
	case o.Unbounded:
		status, outcome, p.best.Objective = flatzinc.Unbounded, "unbounded", ""
	case o.Exhausted && p.found == 0:
		status, outcome = flatzinc.Unsatisfiable, "unsatisfiable"
		if len(p.problem.Assumptions) > 0 {
			text = fmt.Appendf(text, "%%%%%%mzn-core: [%s]\n", strings.Join(o.Core, ", "))
		}
	case o.Exhausted:
		status, outcome = flatzinc.Complete, "search complete"
	case p.found == 0:
		status = flatzinc.Unknown
	}
	for _, warning := range o.Warnings {
		p.warn("%s", warning)
	}
	p.write(append(text, status...))
	if p.statistics {
		p.write(flatzinc.AppendStatistics(nil, p.statisticsBlock(o.Exhausted)))
	}
	if p.verbose {
		fmt.Fprintf(p.log, "%% %s after %.2f s; solutions: %d\n", outcome, time.Since(started).Seconds(), p.found)
	}
	if p.verbose && status == flatzinc.Unsatisfiable {
		fmt.Fprintln(p.log, "% to see which constraints clash, run: clingcon-go explain MODEL [DATA...]")
	}
	return p.err
}

func (p *printer) statisticsBlock(exhausted bool) []flatzinc.Statistic {
	var block []flatzinc.Statistic
	count := func(name string, value int64) {
		block = append(block, flatzinc.Statistic{Name: name, Value: strconv.FormatInt(value, 10)})
	}
	measure := func(name string, value float64) {
		block = append(block, flatzinc.Statistic{Name: name, Value: strconv.FormatFloat(value, 'f', 3, 64)})
	}
	var s casp.Statistics
	elapsed := time.Since(started)
	readTime := elapsed
	if p.solver != nil {
		s, readTime = p.solver.Statistics(), p.readTime
	}
	if p.best.Objective != "" {
		block = append(block, flatzinc.Statistic{Name: "objective", Value: p.best.Objective})
	}
	if exhausted && p.best.Objective != "" {
		block = append(block, flatzinc.Statistic{Name: "objectiveBound", Value: p.best.Objective})
	} else if !exhausted && len(s.LowerBounds) > 0 {
		if bound, text := fznsolve.Objective(p.problem, s.LowerBounds, s.FloatBounds); !math.IsInf(bound, 0) {
			block = append(block, flatzinc.Statistic{Name: "objectiveBound", Value: text})
		}
	}
	count("solutions", p.found)
	count("nodes", s.Decisions)
	count("failures", s.Conflicts)
	count("restarts", s.Restarts)
	count("nogoods", s.Nogoods)
	count("variables", s.Booleans+s.Integers)
	count("intVariables", s.Integers)
	count("boolVariables", s.Booleans)
	count("propagators", s.Propagators)
	count("propagations", s.Propagations)
	count("peakDepth", s.PeakDepth)
	for _, counter := range s.Counters {
		count(counter.Name, counter.Value)
	}
	measure("peakMem", float64(peakMemory())/megabyte)
	measure("initTime", readTime.Seconds())
	measure("solveTime", (elapsed - readTime).Seconds())
	return block
}

func (p *printer) progress(progress casp.Progress) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.finished || p.problem.Goal == flatzinc.Satisfy {
		return
	}
	const row = "%% %9s %14s %14s %8s  %s\n"
	if !p.logged {
		p.logged = true
		fmt.Fprintf(p.log, row, "time", "objective", "bound", "gap", "found by")
	}
	cell := func(costs []int64, floatCosts []float64) (float64, string) {
		if len(costs) == 0 {
			return math.NaN(), "-"
		}
		value, text := fznsolve.Objective(p.problem, costs, floatCosts)
		if strings.Contains(text, ".") {
			text = strconv.FormatFloat(value, 'g', 10, 64)
		}
		return value, text
	}
	objective, objectiveText := cell(progress.Costs, progress.FloatCosts)
	bound, boundText := cell(progress.LowerBounds, progress.FloatBounds)
	gap := "-"
	if share := math.Abs(objective-bound) / max(math.Abs(objective), math.Abs(bound), 1e-9); !math.IsNaN(share) {
		gap = fmt.Sprintf("%.1f%%", 100*share)
	}
	elapsed := fmt.Sprintf("%.2f s", time.Since(started).Seconds())
	fmt.Fprintf(p.log, row, elapsed, objectiveText, boundText, gap, progress.Source)
}
