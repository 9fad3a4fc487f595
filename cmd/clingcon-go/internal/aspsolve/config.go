// Package aspsolve solves logic programs the way the program clingo does: step
// by step, with its reasoning modes, its output and its exit codes.
package aspsolve

import (
	"io"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/certificate"
)

// A Config is what the command line asks for.
type Config struct {
	// Files are read as one program; "-" is standard input, as is no file.
	Files []string
	Stage Stage
	// Constants each have the form name=value.
	Constants []string
	// GrounderOptions go to clingo as they are.
	GrounderOptions []string
	// GroundFormat is clingo's name for what GroundOnly prints; empty for aspif.
	GroundFormat string
	// MinInt and MaxInt, unless nil, bound all constraint variables.
	MinInt, MaxInt *int64
	// MinimizeVariable, unless empty, names a constraint variable to minimise,
	// and VariableBound, unless nil, is the most that it may be.
	MinimizeVariable string
	VariableBound    *int64

	Engine casp.Options
	Proof  certificate.Options
	// Models is how many to find in each step: 0 for all, or DefaultModels.
	Models int64
	// Limit, unless nil, is the effort after which a step is given up.
	Limit        *casp.Limit
	Enumeration  Enumeration
	Optimization Optimization
	// Bound, unless nil, admits only models of at most these costs.
	Bound []int64
	// GoodEnough, unless nil, ends an optimisation at a model of at most these costs.
	GoodEnough       []int64
	Projection       Projection
	IgnoreHeuristics bool
	DefaultHeuristic DefaultHeuristic

	// Given has the text of each flag that was given, for a script to read.
	Given map[string]string
	// Configure sets a flag, when a script has changed its configuration.
	Configure func(flag, value string) error

	Format Format
	// Terse leaves only the models and the result of the text format.
	Terse bool
	// PrintModels and PrintCosts say for which models those are printed.
	PrintModels, PrintCosts Amount
	Statistics              bool
	// AtomFormat, unless nil, has what the text format puts before and after each atom.
	AtomFormat *[2]string
	// Separator stands between atoms; if empty, a blank does.
	Separator string
	// HideAuxiliary leaves out the atoms whose names start with _.
	HideAuxiliary bool
	// Solver is the name and version that the output starts with.
	Solver string

	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// DefaultModels asks for one model, or for all that an optimum or the
// consequences take.
const DefaultModels = -1

// A Stage says which part of the work to do.
type Stage uint8

// The stages: clingo's --mode=clingo, gringo and clasp.
const (
	GroundAndSolve Stage = iota
	GroundOnly
	SolveOnly
)

// An Enumeration says what is reported of the models.
type Enumeration uint8

// The models themselves, their union, their intersection, or (clingo's domRec)
// only those that beat each earlier one on some atom that the heuristic prefers.
const (
	EachModel Enumeration = iota
	Brave
	Cautious
	Preferred
)

// An Optimization says what becomes of the objectives.
type Optimization uint8

// The values of clingo's --opt-mode: opt, optN, enum and ignore.
const (
	OneOptimum Optimization = iota
	AllOptima
	WithinBound
	IgnoreCosts
)

// A Projection says which atoms tell models apart.
type Projection uint8

// The values of clingo's --project. ProjectAuto takes the atoms of the #project
// statements if there are any, and otherwise the shown ones.
const (
	ProjectNone Projection = iota
	ProjectAuto
	ProjectShown
	ProjectDeclared
)

// A Format is a kind of output.
type Format uint8

// The formats: clingo's --outf=0 to 3.
const (
	Text Format = iota
	Competition
	JSON
	Silent
)

// An Amount says which models of a step something is printed for.
type Amount uint8

// The levels of clingo's --quiet.
const (
	ForAll Amount = iota
	ForLast
	ForNone
)
