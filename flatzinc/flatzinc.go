// Package flatzinc reads FlatZinc, as text or as JSON, or MPS, into a [model.Model],
// and writes solutions and statistics in the form that MiniZinc expects.
//
// Reading has two phases. The first streams the file into a compact document
// and merges variables that are declared equal. The second makes the model,
// through one table that maps each predicate to its constraints.
package flatzinc

import (
	"context"
	"fmt"
	"io"

	"github.com/clingcon-go/clingcon-go/internal/floats"
	"github.com/clingcon-go/clingcon-go/internal/textio"
	"github.com/clingcon-go/clingcon-go/internal/unbounded"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Goal is what the solve item asks for.
type Goal uint8

// The goals.
const (
	Satisfy Goal = iota
	Minimize
	Maximize
)

// A Problem is a FlatZinc file that has been read.
type Problem struct {
	// Model minimises the objective, or its negation if Goal is Maximize. Under
	// goal_hierarchy it has a priority for each goal, and Goal is that of the first.
	Model *model.Model
	Goal  Goal
	// Hierarchical tells that the file says "satisfy", and has all its goals from goal_hierarchy.
	Hierarchical bool
	// Outputs are what a solution prints, in the file's order.
	Outputs []Output
	// Unbounded names the integers that have no bound on some side, declared
	// or inferred, and so were cut off at [model.MaxValue]. If there are any,
	// a finished search may prove nothing about larger values.
	Unbounded []string
	// Warnings tell of search annotations that were ignored.
	Warnings []string
	// Assumptions must be those of each query.
	Assumptions []Assumption

	// Floats is nil unless the file has floats. It and Cut, which knows the
	// Unbounded integers, serve this module's commands: their types may change.
	Floats *floats.System
	Cut    *unbounded.Variables

	first goal
	goals []goal
}

// Options configure [Read]. The zero value is ready to use.
type Options struct {
	// Name stands for the input in errors. If there is one, the model also
	// keeps the [model.Origins] of its constraints.
	Name string
	// Predicates handles further predicates by name. Their calls come in the
	// file's order, once the rest of the model is complete. The Call is valid
	// only until the function returns.
	Predicates map[string]func(*Call) error
	// Admit, unless nil, can refuse a constraint that a builtin or a global
	// adds to the model. The error then names the line and the predicate.
	Admit func(model.Constraint) error
	// MaxSetMembers bounds the possible members of all set variables, each of
	// which costs a solver about a kilobyte. 0 means [DefaultMaxSetMembers].
	MaxSetMembers int64
	// FloatPrecision is the model's Tolerance.
	FloatPrecision float64
	// Guard, unless nil, gives each call of a builtin or a global a literal of m, and
	// the call holds only while that is true. No variable then takes its domain or an
	// alias from a call, unless its literal is [model.True].
	Guard func(m *model.Model, item Item) model.Lit
}

// DefaultMaxSetMembers is the default of [Options.MaxSetMembers].
const DefaultMaxSetMembers = 1 << 21

// MinFloatPrecision is the finest [Options.FloatPrecision].
const MinFloatPrecision = 1e-12

func (o Options) validate() error {
	if p := o.FloatPrecision; !(p == 0 || p >= MinFloatPrecision && p <= 1) {
		return fmt.Errorf("the precision of floats is %g: give %g to 1", p, MinFloatPrecision)
	}
	return nil
}

// Read reads a whole problem, or stops early when ctx ends. An error in the
// input reads "name:line: cause".
func Read(ctx context.Context, r io.Reader, options Options) (problem *Problem, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case fault:
			problem, err = nil, cause.in(options.Name)
		default:
			panic(cause)
		}
	}()
	if err := options.validate(); err != nil {
		return nil, err
	}
	s := newScanner(ctx, textio.NewReader(r), 1)
	d := newDocument(ctx, options)
	if s.peek() == '{' {
		readJSON(s, d)
	} else {
		readText(s, d)
	}
	return load(d), nil
}

// A fault is an error on its way up to [Read], as a panic: checking for one
// after every token would double the reader's length and slow it down.
type fault struct {
	line  int
	cause error
}

func failAt(line int, format string, args ...any) {
	panic(fault{line, fmt.Errorf(format, args...)})
}

func (f fault) in(name string) error {
	if name == "" {
		return fmt.Errorf("line %d: %w", f.line, f.cause)
	}
	return fmt.Errorf("%s:%d: %w", name, f.line, f.cause)
}

// The limits of the input, as docs/limits.md states them.
const (
	maxToken     = 4096
	maxNesting   = 1000
	maxVariables = 1 << 29
	// maxImplicit bounds the entries of arrays without a value, which cost the
	// file no text of their own.
	maxImplicit = 1 << 24
	// usesPerSetMember is how often, on average, constraints may go over each
	// member that Options.MaxSetMembers allows.
	usesPerSetMember = 8
)
