package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/app/aspsolve"
)

// aspSettings is what the options of the asp command set.
type aspSettings struct {
	aspsolve.Config
	seconds, megabytes int64
}

func defaultASPSettings() *aspSettings {
	return &aspSettings{Config: aspsolve.Config{Engine: casp.DefaultOptions(), Models: aspsolve.DefaultModels}}
}

// aspOptions belong to the asp command alone, and are spelled as clingo's are.
var aspOptions = []option[aspSettings]{
	{"const", "c", "define a constant, as in `NAME=VALUE`",
		func(s *aspSettings) flagValue { return repeated(&s.Constants) }},
	{"models", "n", "find `N` models (0: all); by default one, or all that an optimum or the consequences take",
		func(s *aspSettings) flagValue { return parsed("", integer(&s.Models, 0, math.MaxInt64).Set) }},
	{"mode", "", "ground and solve (clingo), only print the aspif (gringo), or only solve aspif (clasp)",
		func(s *aspSettings) flagValue { return choice(&s.Stage, "clingo", "gringo", "clasp") }},
	{"enum-mode", "e", "report each model (auto), their union (brave) or their intersection (cautious)",
		func(s *aspSettings) flagValue {
			return synonyms(choice(&s.Enumeration, "auto", "brave", "cautious"), map[string]string{"bt": "auto", "record": "auto"})
		}},
	{"project", "", "tell models apart only by the shown atoms (show), those in #project (project), or either (auto)",
		func(s *aspSettings) flagValue { return choice(&s.Projection, "no", "auto", "show", "project") }},
	{"opt-mode", "", "`MODE[,BOUND...]`: find an optimum (opt), all optima (optN), all models within the bound (enum), or ignore costs (ignore)",
		func(s *aspSettings) flagValue { return parsed("opt", s.setOptimization) }},
	{"heuristic", "", "follow #heuristic statements (domain), or ignore them (vsids)",
		func(s *aspSettings) flagValue {
			return synonyms(either(&s.IgnoreHeuristics, "domain", "vsids"), map[string]string{"berkmin": "vsids", "vmtf": "vsids"})
		}},
	{"parallel-mode", "t", "search with `N` threads",
		func(s *aspSettings) flagValue { return synonyms(integer(&s.Engine.Threads, 1, 1024), nil) }},
	{"seed", "", "vary the search with `SEED`",
		func(s *aspSettings) flagValue { return seedValue{&s.Engine.Seed} }},
	{"time-limit", "", "stop after `N` seconds (0: never)",
		func(s *aspSettings) flagValue { return integer(&s.seconds, 0, math.MaxInt64) }},
	{"memory-limit", "", "stop on reaching `MB` megabytes (0: never)",
		func(s *aspSettings) flagValue { return integer(&s.megabytes, 0, math.MaxInt32) }},
	{"outf", "", "print text (0), JSON (2) or nothing (3)",
		func(s *aspSettings) flagValue { return choice(&s.Format, "0", "2", "3") }},
	{"quiet", "q", "`MODELS[,COSTS]`: print all (0), the last (1) or none (2)",
		func(s *aspSettings) flagValue { return parsed("0", s.setQuiet) }},
	{"verbose", "V", "print only the models and the result (0), or the header and summary too (1)",
		func(s *aspSettings) flagValue {
			return synonyms(either(&s.Terse, "1", "0"), map[string]string{"2": "1", "3": "1"})
		}},
	{"stats", "s", "print statistics (1)",
		func(s *aspSettings) flagValue {
			return synonyms(either(&s.Statistics, "0", "1"), map[string]string{"2": "1"})
		}},
	{"warn", "W", "turn the grounder's `WARNING` on or off, as in none or no-atom-undefined",
		func(s *aspSettings) flagValue { return repeated(&s.Warnings) }},
}

func (s *aspSettings) flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	bind(flags, aspOptions, s)
	bind(flags, engineOptions, &s.Engine)
	for name, value := range map[string]string{"project": "auto", "quiet": "2", "verbose": "1", "stats": "1"} {
		flags.Lookup(name).NoOptDefVal = value
	}
	strategy := flags.Lookup("opt-strategy")
	strategy.Value = synonyms(strategy.Value.(flagValue), map[string]string{"usc": "core"})
	strategy.Usage += "; usc is core"
	return flags
}

func (s *aspSettings) setOptimization(text string) error {
	parts := strings.Split(strings.ToLower(text), ",")
	s.Bound = nil
	for _, part := range parts[1:] {
		bound, err := strconv.ParseInt(part, 10, 64)
		if err != nil {
			return fmt.Errorf("the bound %q is no whole number", part)
		}
		s.Bound = append(s.Bound, bound)
	}
	return choice(&s.Optimization, "opt", "optn", "enum", "ignore").Set(parts[0])
}

func (s *aspSettings) setQuiet(text string) error {
	// clingo's third level is for summaries of single steps, which are never printed.
	levels := strings.Split(text, ",")
	for i, field := range []*aspsolve.Amount{&s.PrintModels, &s.PrintCosts} {
		if err := choice(field, "0", "1", "2").Set(levels[min(i, len(levels)-1)]); err != nil {
			return err
		}
	}
	return nil
}

// parsed hands the argument to set.
func parsed(initial string, set func(string) error) flagValue { return parsedValue{initial, set} }

type parsedValue struct {
	initial string
	set     func(string) error
}

func (v parsedValue) String() string        { return v.initial }
func (v parsedValue) Set(text string) error { return v.set(text) }
func (parsedValue) Type() string            { return "string" }
func (parsedValue) miniZincType() string    { return "string" }

// repeated collects the argument of each use.
func repeated(field *[]string) flagValue {
	return parsed("", func(text string) error {
		if text == "" {
			return errors.New("it needs a value")
		}
		*field = append(*field, text)
		return nil
	})
}

// either takes one name for false and one for true.
func either(field *bool, no, yes string) flagValue {
	get := func() int { return slices.Index([]bool{false, true}, *field) }
	return choiceValue{[]string{no, yes}, get, func(i int) { *field = i == 1 }}
}

// synonyms lets a value take clingo's spellings: other names, either case, and
// after a comma the tactics of clingo's own search, which have no bearing here.
func synonyms(value flagValue, names map[string]string) flagValue { return synonymValue{value, names} }

type synonymValue struct {
	flagValue
	names map[string]string
}

func (v synonymValue) Set(text string) error {
	text, _, _ = strings.Cut(strings.ToLower(text), ",")
	return v.flagValue.Set(cmp.Or(v.names[text], text))
}
