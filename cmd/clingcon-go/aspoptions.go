package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/aspsolve"
	"github.com/clingcon-go/clingcon-go/model"
)

// aspSettings is what the options of the asp command set.
type aspSettings struct {
	aspsolve.Config
	seconds, megabytes int64
	// remarks are about flags that have no effect, and have yet to be printed.
	remarks []string
}

func defaultASPSettings() *aspSettings {
	return &aspSettings{Config: aspsolve.Config{Engine: casp.DefaultOptions(), Models: aspsolve.DefaultModels}}
}

// aspOptions belong to the asp command alone, and are spelled as clingo's are.
var aspOptions = []option[aspSettings]{
	{"const", "c", "define a constant, as in `NAME=VALUE`",
		func(s *aspSettings) flagValue { return repeated(&s.Constants) }},
	{"models", "n", "find `N` models (0: all); by default (-1) one, or all that an optimum or the consequences take",
		func(s *aspSettings) flagValue {
			return parsed("", integer(&s.Models, aspsolve.DefaultModels, math.MaxInt64).Set)
		}},
	{"mode", "", "ground and solve (clingo), only print the ground program (gringo), or only solve one (clasp)",
		func(s *aspSettings) flagValue { return choice(&s.Stage, "clingo", "gringo", "clasp") }},
	{"enum-mode", "e", "report each model (auto), their union (brave), their intersection (cautious), or those that #heuristic prefers (domrec)",
		func(s *aspSettings) flagValue {
			return synonyms(choice(&s.Enumeration, "auto", "brave", "cautious", "domrec"),
				map[string]string{"bt": "auto", "record": "auto", "query": "cautious"})
		}},
	{"project", "", "tell models apart only by the shown atoms (show), those in #project (project), or either (auto)",
		func(s *aspSettings) flagValue {
			return synonyms(choice(&s.Projection, "no", "auto", "show", "project"),
				map[string]string{"off": "no", "0": "auto", "1": "auto", "2": "auto", "3": "auto"})
		}},
	{"opt-mode", "", "`MODE[,BOUND...]`: find an optimum (opt), all optima (optN), all models within the bound (enum), or ignore costs (ignore)",
		func(s *aspSettings) flagValue { return parsed("opt", s.setOptimization) }},
	{"opt-stop", "", "stop optimising at a model that costs at most `BOUND[,BOUND...]`",
		func(s *aspSettings) flagValue { return parsed("", s.setGoodEnough) }},
	{"minimize-variable", "", "`NAME[,BOUND]`: minimise a constraint variable, which is at most the bound",
		func(s *aspSettings) flagValue { return parsed("", s.setMinimizeVariable) }},
	{"min-int", "", "keep all constraint variables at `N` or above",
		func(s *aspSettings) flagValue { return optionalValue(&s.MinInt) }},
	{"max-int", "", "keep all constraint variables at `N` or below",
		func(s *aspSettings) flagValue { return optionalValue(&s.MaxInt) }},
	{"heuristic", "", "follow #heuristic statements (domain), or ignore them (vsids)",
		func(s *aspSettings) flagValue {
			return synonyms(either(&s.IgnoreHeuristics, "domain", "vsids"),
				map[string]string{"auto": "domain", "berkmin": "vsids", "vmtf": "vsids", "unit": "vsids", "none": "vsids"})
		}},
	{"dom-mod", "", "`MOD[,CLASS...]`: apply level, pos, true, neg, false, init or factor to all atoms, or to scc, hcc, disj, opt or show",
		func(s *aspSettings) flagValue { return parsed("", s.setDefaultHeuristic) }},
	{"parallel-mode", "t", "search with `N` threads",
		func(s *aspSettings) flagValue { return synonyms(integer(&s.Engine.Threads, 1, 1024), nil) }},
	{"seed", "", "vary the search with `SEED`; unless --sign-def is given, also the values that it tries first",
		func(s *aspSettings) flagValue { return parsed("", s.setSeed) }},
	{"sign-def", "", "first try atoms as suits the rules (asp), true (pos), false (neg) or at random (rnd)",
		func(s *aspSettings) flagValue {
			return synonyms(choice(&s.Engine.Sign, "asp", "pos", "neg", "rnd"), nil)
		}},
	{"rand-freq", "", "take a `SHARE` of the decisions, from 0 to 1, at random",
		func(s *aspSettings) flagValue { return parsed("", s.setRandomness) }},
	{"solve-limit", "", "give a step up after `CONFLICTS[,RESTARTS]`",
		func(s *aspSettings) flagValue { return parsed("", s.setLimit) }},
	{"time-limit", "", "stop after `N` seconds (0: never)",
		func(s *aspSettings) flagValue { return integer(&s.seconds, 0, math.MaxInt64) }},
	{"memory-limit", "", "stop on reaching `MB` megabytes (0: never)",
		func(s *aspSettings) flagValue { return integer(&s.megabytes, 0, math.MaxInt32) }},
	{"outf", "", "print text (0), the ASP Competition's format (1), JSON (2) or nothing (3)",
		func(s *aspSettings) flagValue { return choice(&s.Format, "0", "1", "2", "3") }},
	{"out-atomf", "", "print each atom in place of the %s in `FORMAT`",
		func(s *aspSettings) flagValue { return parsed("", s.setAtomFormat) }},
	{"out-ifs", "", `print ` + "`CHARACTER`" + ` between atoms; it may be \n, \t or \v`,
		func(s *aspSettings) flagValue { return parsed("", s.setSeparator) }},
	{"out-hide-aux", "", "leave out the atoms whose names start with _",
		func(s *aspSettings) flagValue { return present(&s.HideAuxiliary) }},
	{"quiet", "q", "`MODELS[,COSTS]`: print all (0), the last (1) or none (2)",
		func(s *aspSettings) flagValue { return parsed("0", s.setQuiet) }},
	{"verbose", "V", "print only the models and the result (0), or the header and summary too (1)",
		func(s *aspSettings) flagValue {
			return synonyms(either(&s.Terse, "1", "0"), map[string]string{"2": "1", "3": "1", "4": "1", "5": "1"})
		}},
	{"stats", "s", "print statistics (1)",
		func(s *aspSettings) flagValue {
			return synonyms(either(&s.Statistics, "0", "1"), map[string]string{"2": "1"})
		}},
	{"output", "o", "only ground, and print `FORMAT`: intermediate (aspif), text, reify or smodels",
		func(s *aspSettings) flagValue { return parsed("", s.setGroundFormat) }},
	{"text", "", "the same as --output=text",
		func(s *aspSettings) flagValue { return action(func() error { return s.setGroundFormat("text") }) }},
	{"pre", "", "only ground, and print `FORMAT`: aspif or smodels",
		func(s *aspSettings) flagValue { return parsed("", s.setGroundFormat) }},
	{"warn", "W", "turn the grounder's `WARNING` on or off, as in none or no-atom-undefined",
		func(s *aspSettings) flagValue { return s.forGrounder("warn") }},
}

func (s *aspSettings) flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	bind(flags, aspOptions, s)
	bind(flags, proofOptions, &s.Proof)
	bind(flags, engineOptions, &s.Engine)
	for name, value := range map[string]string{"project": "auto", "quiet": "2", "verbose": "1", "stats": "1", "pre": "aspif", "text": "true"} {
		flags.Lookup(name).NoOptDefVal = value
	}
	strategy := flags.Lookup("opt-strategy")
	strategy.Value = synonyms(strategy.Value.(flagValue), map[string]string{"usc": "core"})
	strategy.Usage += "; usc is core"
	s.addForeignFlags(flags)
	return flags
}

func parseBounds(parts []string) (bounds []int64, err error) {
	for _, part := range parts {
		bound, err := strconv.ParseInt(part, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("the bound %q is no whole number", part)
		}
		bounds = append(bounds, bound)
	}
	return bounds, nil
}

func (s *aspSettings) setOptimization(text string) (err error) {
	parts := strings.Split(strings.ToLower(text), ",")
	s.Bound, err = parseBounds(parts[1:])
	return cmp.Or(err, choice(&s.Optimization, "opt", "optn", "enum", "ignore").Set(parts[0]))
}

func (s *aspSettings) setGoodEnough(text string) (err error) {
	if s.GoodEnough = nil; text != "no" {
		s.GoodEnough, err = parseBounds(strings.Split(text, ","))
	}
	return err
}

func (s *aspSettings) setSeed(text string) error {
	if _, given := s.Given["sign-def"]; !given {
		s.Engine.Sign = casp.RandomSign
	}
	return seedValue{&s.Engine.Seed}.Set(text)
}

func (s *aspSettings) setRandomness(text string) (err error) {
	share := &s.Engine.Randomness
	if *share, err = strconv.ParseFloat(strings.Replace(text, "no", "0", 1), 64); err != nil || !(*share >= 0 && *share <= 1) {
		return errors.New("expected a number from 0 to 1")
	}
	return nil
}

func (s *aspSettings) setLimit(text string) error {
	s.Limit = &casp.Limit{Conflicts: math.MaxInt64, Restarts: math.MaxInt64}
	conflicts, restarts, _ := strings.Cut(text, ",")
	set := func(field *int64, text string) error {
		if slices.Contains([]string{"", "no", "umax", "-1"}, text) {
			return nil
		}
		return integer(field, 0, math.MaxInt64).Set(text)
	}
	return cmp.Or(set(&s.Limit.Conflicts, conflicts), set(&s.Limit.Restarts, restarts))
}

var trailingBound = regexp.MustCompile(`^(.+),\s*(-?[0-9]+)$`)

func (s *aspSettings) setMinimizeVariable(text string) error {
	if s.MinimizeVariable = text; text == "" {
		return errors.New("it needs a value")
	}
	if match := trailingBound.FindStringSubmatch(text); match != nil {
		s.MinimizeVariable = match[1]
		return optionalValue(&s.VariableBound).Set(match[2])
	}
	return nil
}

// setDefaultHeuristic takes names, or clingo's numbers for them.
func (s *aspSettings) setDefaultHeuristic(text string) error {
	parts := strings.Split(strings.ToLower(text), ",")
	d := &s.DefaultHeuristic
	if n, err := strconv.ParseUint(parts[0], 10, 3); err == nil {
		parts[0] = aspsolve.DefaultModifiers[n]
	}
	d.Classes = 0
	for _, class := range parts[1:] {
		if bits, err := strconv.ParseUint(class, 10, len(aspsolve.AtomClasses)); err == nil {
			d.Classes |= uint8(bits)
		} else if bit := slices.Index(aspsolve.AtomClasses, class); bit >= 0 {
			d.Classes |= 1 << bit
		} else if class != "all" {
			return fmt.Errorf("expected all, %s after the comma", strings.Join(aspsolve.AtomClasses, ", "))
		}
	}
	return choice(&d.Modifier, aspsolve.DefaultModifiers...).Set(parts[0])
}

var atomFormat = regexp.MustCompile(`^((?:[^%\n]|%%)*)%[s0]((?:[^%\n]|%%)*)$`)

func (s *aspSettings) setAtomFormat(text string) error {
	match := atomFormat.FindStringSubmatch(text)
	if match == nil {
		return errors.New("expected one line with one %s or %0, and %% for any other %")
	}
	s.AtomFormat = &[2]string{strings.ReplaceAll(match[1], "%%", "%"), strings.ReplaceAll(match[2], "%%", "%")}
	return nil
}

func (s *aspSettings) setSeparator(text string) error {
	s.Separator = cmp.Or(map[string]string{`\n`: "\n", `\t`: "\t", `\v`: "\v", `\\`: `\`}[text], text)
	if utf8.RuneCountInString(s.Separator) != 1 {
		return errors.New(`expected one character, or \n, \t or \v`)
	}
	return nil
}

func (s *aspSettings) setGroundFormat(text string) error {
	switch s.Stage, s.GroundFormat = aspsolve.GroundOnly, text; text {
	case "aspif", "intermediate":
		s.GroundFormat = ""
	case "text", "reify", "smodels":
	default:
		return errors.New("expected one of intermediate, aspif, text, reify, smodels")
	}
	return nil
}

// forGrounder passes a flag on.
func (s *aspSettings) forGrounder(name string) flagValue {
	return parsed("", func(text string) error {
		s.GrounderOptions = append(s.GrounderOptions, strings.TrimSuffix("--"+name+"="+text, "="+bare))
		return nil
	})
}

// optionalValue takes a value that a variable can have.
func optionalValue(field **int64) flagValue {
	return parsed("", func(text string) error {
		*field = new(int64)
		return integer(*field, -model.MaxValue, model.MaxValue).Set(text)
	})
}

// action is a flag without an argument that calls do.
func action(do func() error) flagValue { return actionValue{presentValue{new(bool)}, do} }

type actionValue struct {
	presentValue
	do func() error
}

func (v actionValue) Set(text string) error {
	if err := v.presentValue.Set(text); err != nil || !*v.field {
		return err
	}
	return v.do()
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
