// Package load builds a model into a kernel. It is deterministic: two kernels
// loaded from one model number their variables alike.
package load

import (
	"context"
	"fmt"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/continuous"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/translate"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/wide"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
)

// Settings tune how a model is built.
type Settings struct {
	Kernel kernel.Settings
	Wide   wide.Settings
	Lazy   lazy.Limits
	// Strength is that of the model's linear constraints.
	Strength linear.Strength
	// FlattenObjective replaces an objective variable by the sum that defines it.
	FlattenObjective bool
	// Translator tells which linear constraints become clauses, and how.
	Translator translate.Translator
}

// DefaultSettings returns the settings that measure best.
func DefaultSettings() Settings {
	return Settings{Kernel: kernel.DefaultSettings(), Wide: wide.DefaultSettings(), Lazy: lazy.DefaultLimits(), Strength: linear.Weakened, FlattenObjective: true}
}

// An Adviser may propose the next decision, ahead of the activity heuristic.
type Adviser interface {
	Advise() (kernel.Fact, bool)
}

// A Problem is a model built into a kernel.
type Problem struct {
	S     *kernel.Solver
	Model *model.Model
	// Structure is shared by all kernels of the model.
	Structure *structure.Structure
	// Objectives has the highest priority first.
	Objectives []Objective
	Advisers   []Adviser
	// Floats is nil unless the structure has a program.
	Floats *continuous.Propagator
	// PlainProgram tells that the model is mostly rules, and has no integers.
	PlainProgram bool
	// Booleans and Integers count the kernel's variables when loading ended.
	Booleans, Integers int
}

// A Loader builds a model that may grow.
type Loader struct {
	Problem
	Globals
	// Translator has the counts of what was translated.
	Translator translate.Translator

	settings Settings
	// poster is all of the kernel that constraints get to see.
	poster   *kernel.Poster
	bindings []binding
	// uses tells how the constraints that are being loaded read their variables.
	uses uses
	// integers has the views of those Booleans that are also used as integers.
	integers map[model.Var]kernel.View
	// channelled counts the clauses that pass on the values of equal variables.
	channelled uint64
	// constraints counts those that have been loaded, and objectives has those.
	constraints int
	objectives  []model.Objective
	program     program
	sum         linear.Sum
	clause      []kernel.Lit
}

// New returns a loader that has loaded nothing of a model yet.
func New(known *structure.Structure, settings Settings) *Loader {
	m := known.Model
	l := &Loader{
		Problem:    Problem{S: kernel.New(settings.Kernel), Model: m, Structure: known},
		Translator: settings.Translator,
		settings:   settings,
		integers:   map[model.Var]kernel.View{},
	}
	if known.Proof != nil {
		l.S.LogTo(known.Proof)
	}
	l.Wide.Settings = settings.Wide
	l.poster = &l.S.Poster
	l.Translator.Solver = l.poster
	return l
}

// Load builds what the valid model has gained since the last call. After an
// error, which may be that of ctx, the loader is of no further use.
func (l *Loader) Load(ctx context.Context) error {
	l.S.Backtrack(0)
	fresh := l.Model.Constraints[l.constraints:]
	first := len(l.bindings)
	l.setPolicy(ctx)
	l.declare(fresh)
	l.uses = surveyUses(l.Model, fresh)
	settled := l.nameLiterals(fresh)
	if !l.S.HasProof() {
		l.orderStrictly(fresh, settled)
	}
	if err := l.loadRules(ctx); err != nil {
		return err
	}
	for i, p := range fresh {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if settled[i] || l.S.Refuted() {
			continue
		}
		var err error
		if l.by(i, func() { err = l.post(p) }); err != nil {
			return fmt.Errorf("%s: %w", l.Model.Describe(l.constraints+i), err)
		}
		if !l.S.HasProof() {
			l.noteWide(p)
		}
	}
	if l.constraints == 0 && !l.S.Refuted() && ctx.Err() == nil {
		l.postCliques()
	}
	l.resources.Finish(l.poster)
	if ctx.Err() != nil { // a large constraint may have been left half posted
		return ctx.Err()
	}
	l.uses = uses{}
	l.Wide.Post(l.poster)
	l.constraints += len(fresh)
	for v := first; v < len(l.bindings); v++ {
		if l.bindings[v].kind == unbound {
			l.Lit(model.Var(v).Lit())
		}
	}
	l.loadObjectives()
	if program := l.Structure.Program; program != nil && !l.S.Refuted() {
		l.Floats = continuous.Post(l.poster, program, l)
	}
	l.Booleans, l.Integers = l.S.Booleans(), l.S.Integers()
	return nil
}

// by runs post with the fresh constraint of an index as its author.
func (l *Loader) by(fresh int, post func()) { l.S.By(l.Structure.Line(l.constraints+fresh), post) }
