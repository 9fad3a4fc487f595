// Package flatzinc reads FlatZinc, as text or as JSON, into a [model.Model],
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

	"github.com/clingcon-go/clingcon-go/internal/textio"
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
	// Model minimises the objective, or its negation if Goal is Maximize.
	Model *model.Model
	Goal  Goal
	// Outputs are what a solution prints, in the file's order.
	Outputs []Output
	// Unbounded names the integers that have no bound on some side, declared
	// or inferred, and so were cut off at [model.MaxValue]. If there are any,
	// a finished search proves nothing about larger values.
	Unbounded []string
	// Warnings tell of search annotations that were ignored.
	Warnings []string
}

// Objective returns the value of the file's objective at a cost of the model.
func (p *Problem) Objective(cost int64) int64 {
	if p.Goal == Maximize {
		return -cost
	}
	return cost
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
	s := newScanner(ctx, textio.NewReader(r), 1)
	d := newDocument(options.Predicates)
	if s.peek() == '{' {
		readJSON(s, d)
	} else {
		readText(s, d)
	}
	return load(ctx, d, options), nil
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
	// maxImplicit bounds the variables that cost the file no text of their
	// own: the members of sets, and the entries of arrays without a value.
	maxImplicit = 1 << 24
)
