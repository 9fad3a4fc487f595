// Package aspif reads and writes ground logic programs in aspif, the format
// that clingo's grounder prints, with clingcon's constraint atoms. It also reads
// the older smodels format.
package aspif

import (
	"context"
	"errors"
	"io"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Step tells how to solve and print the program that was read so far. Its
// slices are valid until the next step is read.
type Step struct {
	// Incremental means that more steps may follow.
	Incremental bool
	// Assumptions hold for this step only: the values of the external atoms,
	// and the assumption statements. A program of one step has them as clauses.
	Assumptions []model.Lit
	// Outputs has each shown term once.
	Outputs []Output
	// Constrained means that the program has constraint variables.
	Constrained bool
	// Variables are the shown constraint variables, in clingo's order of terms.
	Variables []Variable
	// Project has the atoms of the projection statements; nil if there is none.
	Project []model.Var
	// Loop is not nil if the program says, by the directive &incmode, that its
	// steps come from clingo's #include <incmode>. It has those of the constants
	// imin, imax and istop that the program passes on.
	Loop map[string]string
}

// An Output is a term that is printed when its literal is true.
type Output struct {
	Name string
	If   model.Lit
}

// A Variable is a named constraint variable.
type Variable struct {
	Name string
	X    model.View
}

// A Reader adds a program to a model, step by step. Each variable that it adds
// is an atom, a constraint variable or a function of those, so the model has
// one solution for each constraint stable model.
type Reader struct {
	// History, unless nil, admits rules for an atom that earlier steps have
	// decided. Otherwise all rules for an atom must come in one step.
	History History

	in    *scanner
	model *model.Model
	// earlier is the model as it was before the present step.
	earlier model.Model
	// version is that of aspif, or smodelsVersion.
	version int32
	steps   int
	step    Step

	atoms  atomTable
	theory theory
	// outputAt finds a name in step.Outputs.
	outputAt map[string]int
	// shownTerms has the names that version 2 declares ahead of their conditions.
	shownTerms table[*string]
	edges      []model.Edge

	heads   slab[model.Var]
	bodies  slab[model.Lit]
	weights slab[int64]
}

// NewReader returns a reader that adds the aspif text of r to m.
func NewReader(r io.Reader, m *model.Model) *Reader {
	return &Reader{in: newScanner(r), model: m, atoms: newAtomTable(), outputAt: map[string]int{}, theory: newTheory(m)}
}

// Bind makes the constraint variable that prints as name, such as "x(1,2)",
// stand for a view of the model. Call it before the first step.
func (r *Reader) Bind(name string, x model.View) {
	r.theory.variables.byName[name] = &variable{Variable: Variable{name, x}, bounded: true}
}

// Variable returns the constraint variable that prints as name, shown or not.
func (r *Reader) Variable(name string) (model.View, bool) {
	if v := r.theory.variables.byName[name]; v != nil {
		return v.X, true
	}
	return model.View{}, false
}

// Confine keeps all constraint variables from least to most. A side that is
// beyond [model.MaxValue] in size stays as it is by default. Call it before the
// first step.
func (r *Reader) Confine(least, most int64) { r.theory.variables.confine(least, most) }

// Next adds the next step to the model, and reads no further than its end. It
// returns [io.EOF] after the last step. After any other error, which names
// the line, the model is of no use.
func (r *Reader) Next() (Step, error) { return r.NextContext(context.Background()) }

// NextContext is [Reader.Next], but fails with the error of ctx soon after that
// ends. It cannot interrupt a read that blocks.
func (r *Reader) NextContext(ctx context.Context) (Step, error) {
	if r.in.ctx = ctx; r.in.err == nil {
		r.in.err = ctx.Err()
	}
	more := r.in.nextLine()
	if r.steps == 0 {
		more = r.header(more)
	}
	if !more && r.in.err == nil && r.steps > 0 {
		return Step{}, io.EOF
	}
	r.steps++
	r.step.Assumptions = nil
	r.earlier = *r.model
	oldEdges := len(r.edges)
	if r.version == smodelsVersion {
		r.smodelsStep()
	} else {
		r.statements(more, r.statement)
	}
	if !r.step.Incremental && r.in.nextLine() {
		r.in.fail("there is more after the end of a program that is not incremental")
	}
	if r.in.err == nil {
		r.in.err = r.endStep(oldEdges)
	}
	return r.step, r.in.err
}

// statements calls read for the current line, if there is one, and for each
// further line until it returns false.
func (r *Reader) statements(more bool, read func() bool) {
	for more && read() {
		more = r.in.nextLine()
	}
	if !more {
		r.in.fail("the program is cut short: its last step does not end with a line that holds 0")
	}
}

// header moves to the first statement, and reports whether there is one.
func (r *Reader) header(present bool) bool {
	switch {
	case !present:
		if r.in.err == nil {
			r.in.err = errors.New("the input is empty")
		}
		return false
	case r.in.rest[0]-'0' < 10:
		r.version = smodelsVersion
		return true
	case r.in.word() != "asp":
		r.in.fail(`this is not aspif, which starts with "asp 1 0 0"`)
	}
	major, minor, _ := r.in.natural("version"), r.in.natural("version"), r.in.natural("version")
	if r.version = major; major < 1 || major > 2 || minor != 0 {
		r.in.fail("aspif version %d.%d is not supported, only 1.0 and 2.0", major, minor)
	}
	for tag := r.in.word(); tag != ""; tag = r.in.word() {
		if r.step.Incremental = true; tag != "incremental" {
			r.in.fail("unknown tag %.40q", tag)
		}
	}
	return r.in.nextLine()
}

// endStep does what has to wait for the whole step: only then is it known
// which atoms are constraints, which are external and which have rules.
func (r *Reader) endStep(oldEdges int) error {
	if err := r.settleRedefinitions(oldEdges); err != nil {
		return err
	}
	if err := r.postTheory(len(r.earlier.Rules)); err != nil {
		return err
	}
	r.closeAtoms()
	if len(r.edges) > oldEdges {
		r.model.Add(model.Acyclic{Edges: r.edges[:len(r.edges):len(r.edges)]})
	}
	if !r.step.Incremental {
		for _, l := range r.step.Assumptions {
			require(r.model, l)
		}
		r.step.Assumptions = nil
	}
	r.step.Loop = r.theory.loop
	r.step.Constrained, r.step.Variables = len(r.theory.variables.all) > 0, r.theory.variables.shown()
	return nil
}
