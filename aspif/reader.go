// Package aspif reads and writes ground logic programs in aspif, the format
// that clingo's grounder prints, with clingcon's constraint atoms.
package aspif

import (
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
	// Loop is not nil if the steps come from clingo's #include <incmode>. It has
	// those of the constants imin, imax and istop that the program passes on.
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
	in    *scanner
	model *model.Model
	steps int
	step  Step

	atoms  atomTable
	theory theory
	// outputAt finds a name in step.Outputs.
	outputAt map[string]int
	edges    []model.Edge

	heads   slab[model.Var]
	bodies  slab[model.Lit]
	weights slab[int64]
}

// NewReader returns a reader that adds the aspif text of r to m.
func NewReader(r io.Reader, m *model.Model) *Reader {
	return &Reader{in: newScanner(r), model: m, outputAt: map[string]int{}, theory: newTheory(m)}
}

// Bind makes the constraint variable that prints as name, such as "x(1,2)",
// stand for a view of the model. Call it before the first step.
func (r *Reader) Bind(name string, x model.View) {
	r.theory.variables.byName[name] = &variable{Variable: Variable{name, x}, bounded: true}
}

// Next adds the next step to the model, and reads no further than its end. It
// returns [io.EOF] after the last step. After any other error, which names
// the line, the model is of no use.
func (r *Reader) Next() (Step, error) {
	if r.steps == 0 {
		r.header()
	}
	more := r.in.nextLine()
	if !more && r.in.err == nil && r.steps > 0 {
		return Step{}, io.EOF
	}
	r.steps++
	r.step.Assumptions = nil
	firstRule, oldEdges := len(r.model.Rules), len(r.edges)
	for more && r.statement() {
		more = r.in.nextLine()
	}
	if !more {
		r.in.fail("the program is cut short: its last step does not end with a line that holds 0")
	}
	if !r.step.Incremental && r.in.nextLine() {
		r.in.fail("there is more after the end of a program that is not incremental")
	}
	if r.in.err == nil {
		r.in.err = r.endStep(firstRule, oldEdges)
	}
	return r.step, r.in.err
}

func (r *Reader) header() {
	if !r.in.nextLine() {
		if r.in.err == nil {
			r.in.err = errors.New("the input is empty")
		}
		return
	}
	if r.in.word() != "asp" {
		r.in.fail(`this is not aspif, which starts with "asp 1 0 0"`)
	}
	if major, minor, _ := r.in.natural("version"), r.in.natural("version"), r.in.natural("version"); major != 1 || minor != 0 {
		r.in.fail("aspif version %d.%d is not supported, only 1.0", major, minor)
	}
	for tag := r.in.word(); tag != ""; tag = r.in.word() {
		if r.step.Incremental = true; tag != "incremental" {
			r.in.fail("unknown tag %.40q", tag)
		}
	}
}

// endStep does what has to wait for the whole step: only then is it known
// which atoms are constraints, which are external and which have rules.
func (r *Reader) endStep(firstRule, oldEdges int) error {
	if err := r.postTheory(firstRule); err != nil {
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
	if r.step.Loop = r.theory.loop; r.step.Loop == nil && r.atoms.looksLikeLoop {
		r.step.Loop = map[string]string{}
	}
	r.step.Constrained, r.step.Variables = len(r.theory.variables.all) > 0, r.theory.variables.shown()
	return nil
}
