// Package explain says why a MiniZinc or FlatZinc model has no solution, in terms
// of the model's own constraints.
package explain

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/casp/clash"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/fznsolve"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/mznguard"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Question is what to find.
type Question uint8

const (
	// Minimal asks for sets of constraints that clash, and no longer do if any one is dropped.
	Minimal Question = iota
	// Smallest asks for such a set of the fewest constraints.
	Smallest
	// Relax asks for the constraints of the least weight to drop.
	Relax
)

// A Job is a model and a question about it.
type Job struct {
	// Files are one of FlatZinc, or those of a MiniZinc model and its data.
	Files []string
	// MiniZinc is the program that flattens, Data has further assignments for it,
	// and Includes the folders that it searches.
	MiniZinc       string
	Data, Includes []string

	Question Question
	Policy   clash.Policy
	// Limit, unless 0, bounds the number of minimal sets.
	Limit  int
	Engine casp.Options
	// Read reads FlatZinc with a guard.
	Read func(ctx context.Context, path string, guard Guard) (*flatzinc.Problem, error)
	// OnSet, unless nil, sees the report each time that it gains a set.
	OnSet func(*Report)
}

// A Guard is a [flatzinc.Options.Guard].
type Guard = func(*model.Model, flatzinc.Item) model.Lit

// The values of [Report.Status].
const (
	Unsatisfiable = "unsatisfiable"
	Satisfiable   = "satisfiable"
	Unknown       = "unknown"
	Error         = "error"
)

// A Report is the answer to a job.
type Report struct {
	Status     string   `json:"status"`
	Flattening *Failure `json:"flattening,omitempty"`
	Conflicts  []Set    `json:"conflicts"`
	// Complete tells that there are no further minimal sets.
	Complete bool     `json:"complete"`
	Drop     *Set     `json:"drop,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// A Set is some constraints. An empty one that clashes means that the declarations and the hard constraints do.
type Set struct {
	// Names, if constraints count by name, has those of the set.
	Names       []string     `json:"names,omitempty"`
	Constraints []Constraint `json:"constraints"`
	// Proven tells that it is as minimal, or as small, as was asked for. Else it is the smallest so far.
	Proven bool `json:"proven"`
}

// Run answers a job, as far as it gets before ctx ends.
func Run(ctx context.Context, job *Job) (*Report, error) {
	e := &explainer{Job: job, Report: Report{Status: Unknown, Conflicts: []Set{}}}
	models, data := job.split()
	var err error
	switch {
	case len(job.Files) == 1 && len(models)+len(data) == 0 && len(job.Data)+len(job.Includes) == 0:
		_, err = e.study(ctx, job.Files[0], traceFlatZinc(filepath.Clean), true)
	case len(models) > 0 && len(models)+len(data) == len(job.Files):
		err = e.studyModel(ctx, models, data)
	default:
		err = errFiles
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		err = nil
	}
	return &e.Report, err
}

type explainer struct {
	*Job
	Report
	// written has the names in the model's text, some of which may stand for no constraint with this data.
	written []string
}

// A guardedModel is one whose constraints were flattened apart.
type guardedModel struct {
	*mznguard.Rewritten
	path    string
	failure *Failure
	err     error
}

func (e *explainer) studyModel(ctx context.Context, models, data []string) error {
	dir, err := os.MkdirTemp("", "explain")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	f, err := newFlattener(e.Job, dir, models, data)
	if err != nil {
		return err
	}
	// These flags keep MiniZinc from folding constraints into domains.
	apart := []string{"-g", "--keep-paths"}
	guarded := func(ctx context.Context, reach mznguard.Reach) (g guardedModel) {
		if g.Rewritten, g.err = f.model.Rewrite(dir, reach); g.err == nil {
			g.path, g.failure, g.err = f.flatten(ctx, "guarded", slices.Concat(apart, g.Files)...)
		}
		return g
	}
	early, cancel := context.WithCancel(ctx)
	first := sync.OnceValue(func() guardedModel { return guarded(early, mznguard.AllReifiable) })
	go first()
	defer first() // it writes to the folder
	defer cancel()
	if _, e.Flattening, err = f.flatten(ctx, "written", absolute(models)...); err != nil {
		return err
	}
	if e.Flattening != nil && !e.Flattening.Inconsistent {
		e.Status = Error
		return nil
	}
	if e.Flattening != nil {
		e.Status = Unsatisfiable
	}
	for _, flatten := range [...]func() guardedModel{first, func() guardedModel { return guarded(ctx, mznguard.AllButGlobals) }} {
		g := flatten()
		if g.err != nil {
			return g.err
		}
		if g.failure != nil && !g.failure.Inconsistent {
			continue
		}
		path, rewritten := g.path, g.Rewritten
		e.written = rewritten.Names()
		answered, err := e.study(ctx, path, traceParts(rewritten), false)
		if !answered && err == nil {
			_, err = e.study(ctx, path, traceDeclarations(rewritten), true)
		}
		if part := rewritten.Unguarded(); part != nil && e.Status == Unsatisfiable {
			e.Warnings = append(e.Warnings, fmt.Sprintf(
				"MiniZinc cannot reify the constraint at %s:%d, so a set may lack it where it served to simplify others", part.File, part.Line))
		}
		return err
	}
	e.Warnings = append(e.Warnings, "MiniZinc cannot flatten this model's constraints apart, so a set may lack some that it used to simplify others")
	path, failure, err := f.flatten(ctx, "plain", slices.Concat(apart, absolute(models))...)
	if err != nil || failure != nil && !failure.Inconsistent {
		path = filepath.Join(dir, "written.fzn")
	}
	_, err = e.study(ctx, path, traceFlatZinc(func(path string) string { name, _ := f.model.NameOf(path); return name }), true)
	return err
}

// study answers the question for some FlatZinc. If the constraints that always hold
// have no solution, it answers only if this is the last try.
func (e *explainer) study(ctx context.Context, path string, trace tracer, last bool) (answered bool, err error) {
	g := &groups{trace: trace, byKey: map[string]*group{}}
	problem, err := e.Read(ctx, path, g.guard)
	if err != nil {
		return true, err
	}
	if err := e.Policy.Validate(append(g.names(), e.written...)); err != nil {
		return true, err
	}
	grouping := e.Policy.Apply(problem.Model, g.selectors, func(i int) []string { return g.constraints[i].names() })
	finder, answered, doubted := clash.New(grouping.Model, grouping.Selectors, grouping.Weights, e.Engine), true, false
	second := &secondOpinion{explainer: e, path: path, groups: g, grouping: grouping, needless: fznsolve.IsExact(problem)}
	describe := func(set clash.Set) Set {
		return g.describe(grouping.Constraints(set.Groups), set.Proven, e.Policy.ByName)
	}
	add := func(set clash.Set) bool {
		if answered = last || len(set.Groups)+len(grouping.Hard) > 0; !answered {
			return false
		}
		if doubted = !second.clashes(ctx, set.Groups); doubted {
			return false
		}
		if e.Status, e.Conflicts = Unsatisfiable, append(e.Conflicts, describe(set)); e.OnSet != nil {
			e.OnSet(&e.Report)
		}
		return len(e.Conflicts) != e.Limit
	}
	var verdict clash.Verdict
	var set clash.Set
	switch e.Question {
	case Minimal:
		verdict, e.Complete, err = finder.Minimal(ctx, add)
		e.Complete = e.Complete && !doubted
	case Smallest:
		if verdict, set, err = finder.Smallest(ctx); verdict == clash.Unsatisfiable {
			add(set)
		}
	case Relax:
		switch verdict, set, err = finder.Relax(ctx); {
		case verdict == clash.Unsatisfiable:
			add(clash.Set{Proven: true})
		case len(set.Groups) > 0:
			set.Proven = set.Proven && second.mustDrop(ctx, set.Groups)
			drop := describe(set)
			if e.Drop, verdict = &drop, clash.Unknown; set.Proven {
				e.Status = Unsatisfiable
			}
		}
	}
	if verdict == clash.Satisfiable && e.Flattening == nil {
		e.Status = Satisfiable
	}
	return answered, err
}
