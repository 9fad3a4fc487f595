package main

import (
	"math"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/certificate"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/sideprogram"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/model"
)

// settings is what the options of the FlatZinc command set.
type settings struct {
	engine                                 casp.Options
	all, intermediate, statistics, verbose bool
	solutions, milliseconds, megabytes     int64
	bareTime                               bool // the time limit came without a unit
	reading                                flatzinc.Options
	proving                                certificate.Options
	side                                   sideprogram.Program
}

func defaultSettings() *settings {
	return &settings{
		engine:  casp.DefaultOptions(),
		reading: flatzinc.Options{MaxSetMembers: flatzinc.DefaultMaxSetMembers, FloatPrecision: model.DefaultTolerance},
	}
}

// An option is a row of the table that feeds the flags, --help, the solver
// configuration and docs/options.md. T is the struct that it sets, and the
// field's value before parsing is the default.
type option[T any] struct {
	name string
	// short is set only for MiniZinc's standard flags.
	short string
	// help may name its argument in back quotes.
	help  string
	value func(*T) flagValue
}

// solveOptions belong to the FlatZinc command alone.
var solveOptions = []option[settings]{
	{"all-solutions", "a", "print all solutions or, when optimising, each better one",
		func(s *settings) flagValue { return present(&s.all) }},
	{"num-solutions", "n", "as -a, but stop after `N` solutions (0: never)",
		func(s *settings) flagValue { return integer(&s.solutions, 0, math.MaxInt64) }},
	{"intermediate", "i", "when optimising, print each better solution",
		func(s *settings) flagValue { return present(&s.intermediate) }},
	{"free-search", "f", "let the solver depart from the search annotations",
		func(s *settings) flagValue { return present(&s.engine.FreeSearch) }},
	{"statistics", "s", "print statistics",
		func(s *settings) flagValue { return present(&s.statistics) }},
	{"verbose", "v", "log progress to standard error",
		func(s *settings) flagValue { return present(&s.verbose) }},
	{"parallel", "p", "search with `N` threads",
		func(s *settings) flagValue { return integer(&s.engine.Threads, 1, 1024) }},
	{"random-seed", "r", "vary the search with `SEED`",
		func(s *settings) flagValue { return seedValue{&s.engine.Seed} }},
	{"time-limit", "t", "stop `TIME` after the process started, such as 30s or 20m; a bare number is milliseconds (0: never; below 0: at once)",
		func(s *settings) flagValue { return timeLimitValue{s} }},
	{"memory-limit", "", "stop with the best solution so far on reaching `MB` megabytes (0: never)",
		func(s *settings) flagValue { return integer(&s.megabytes, 0, math.MaxInt32) }},
	{"float-precision", "", "let a constraint over free floats be missed by at most `X`",
		func(s *settings) flagValue { return fraction(&s.reading.FloatPrecision, flatzinc.MinFloatPrecision, 1) }},
	{"max-set-members", "", "refuse set variables with more than `N` possible members in all",
		func(s *settings) flagValue { return integer(&s.reading.MaxSetMembers, 1, 1<<29) }},
	{"lp", "", "add the rules in `FILE` to the model's side program; may be repeated",
		func(s *settings) flagValue { return orEmpty(repeated(&s.side.Files)) }},
	{"allow-scripts", "", "let the text of asp_program run scripts and include files",
		func(s *settings) flagValue { return present(&s.side.AllowScripts) }},
}

// proofOptions belong to both commands that solve.
var proofOptions = []option[certificate.Options]{
	{"proof", "", "write to `FILE` a proof of the optimum, of the bound or that there is no solution",
		func(o *certificate.Options) flagValue {
			return parsed("", func(path string) error { o.File = path; return nil })
		}},
	{"certify", "", "check a proof while solving, and give a verdict only if it holds",
		func(o *certificate.Options) flagValue { return present(&o.Certify) }},
}

// engineOptions tune the solver, whatever the input language.
var engineOptions = slices.Concat(
	searchOptions,
	preprocessingOptions,
	// One line for each further group of rows.
)

var searchOptions = []option[casp.Options]{
	{"opt-strategy", "", "optimise by branch and bound (bb), by unsatisfiable cores (core), or by whatever pays off",
		func(o *casp.Options) flagValue { return choice(&o.Strategy, "adaptive", "bb", "core") }},
	{"tactics", "", "use only the search methods in `LIST`, out of " + strings.Join(casp.Tactics(), ", "),
		func(o *casp.Options) flagValue { return commaList(&o.Tactics) }},
	{"relative-gap", "", "stop, without claiming an optimum, once the bound is within the share `X` of the objective",
		func(o *casp.Options) flagValue { return fraction(&o.RelativeGap, 0, math.MaxFloat64) }},
	{"absolute-gap", "", "stop, without claiming an optimum, once the bound is within `X` of the objective",
		func(o *casp.Options) flagValue { return fraction(&o.AbsoluteGap, 0, math.MaxFloat64) }},
}

// bind adds a flag for each row, which sets its field of target.
func bind[T any](flags *pflag.FlagSet, rows []option[T], target *T) {
	for _, row := range rows {
		value := row.value(target)
		flag := flags.VarPF(value, row.name, row.short, row.help)
		if _, ok := value.(presentValue); ok {
			flag.NoOptDefVal = "true"
		}
	}
}

// flags returns the flags of the FlatZinc command, in the table's order.
func (s *settings) flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	bind(flags, solveOptions, s)
	bind(flags, proofOptions, &s.proving)
	bind(flags, engineOptions, &s.engine)
	return flags
}
