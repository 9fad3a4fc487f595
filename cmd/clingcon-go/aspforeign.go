package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// The flags of clingo, clingcon and clingo-dl that --help leaves out. A name may
// have a short form after a comma. One that ends in = needs a value, and one that
// ends in ! can be negated by no-.
const (
	grounderFlags = `keep-facts preserve-facts= rewrite-minimize reify-sccs reify-steps output-debug= single-shot`

	// tuningFlags change neither the answers nor their form.
	tuningFlags = `configuration= tester= share= learn-explicit sat-prepro trans-ext= eq= backprop! no-gamma eq-dfs
		dlp-old-map sort-atoms= global-restarts= distribute= integrate= opt-usc-shrink= opt-heuristic= restart-on-model!
		lookahead init-moms! score-res= score-other= sign-fix! berk-huang! vsids-acids! vsids-progress= nant!
		save-progress init-watches= update-mode= acyc-prop partial-check sign-def-disj= rand-prob= no-lookback
		forget-on-step= strengthen= otfs update-lbd= update-act reverse-arcs contraction= loops= restarts,r=
		reset-restarts= local-restarts! counter-restarts= block-restarts= shuffle= deletion,d= del-grow= del-cfl=
		del-init= del-estimate del-max= del-glue= del-on-restart= fast-exit simplify-short=
		shift-constraints! sort-constraints! literals-only! translate-pb= translate-distinct= translate-opt=
		add-order-clauses! order-heuristic= sign-value= refine-reasons refine-introduce propagate-chain split-all
		check-solution! check-state!
		propagate= propagate-root= propagate-budget= add-mutexes= sort-edges= dl-heuristic= compute-components! minimize-factor=`

	// refusedFlags would change the answers, or read or write files.
	refusedFlags = `supp-models no-ufs-check compute= parse-ext! parse-maxsat! print-portfolio rdl
		lemma-in= lemma-out= lemma-out-lbd= lemma-out-max= lemma-out-dom= lemma-out-txt lemma-out-type= hcc-out=`
)

// bare is the value of a flag that is given without one.
const bare = "true"

func (s *aspSettings) addForeignFlags(flags *pflag.FlagSet) {
	addHidden(flags, grounderFlags, s.forGrounder)
	addHidden(flags, tuningFlags, s.ineffective)
	addHidden(flags, refusedFlags, func(string) flagValue {
		return parsed("", func(string) error { return errors.New("clingcon-go does not support this flag") })
	})
	addHidden(flags, "file,f=", func(string) flagValue { return repeated(&s.Files) })
	addHidden(flags, "translate-clauses=", func(string) flagValue {
		return synonyms(flags.Lookup("translate-constraints").Value.(flagValue), nil)
	})
}

func addHidden(flags *pflag.FlagSet, list string, value func(name string) flagValue) {
	for _, entry := range strings.Fields(list) {
		name, short, _ := strings.Cut(strings.TrimRight(entry, "=!"), ",")
		names := []string{name}
		if strings.HasSuffix(entry, "!") {
			names = append(names, "no-"+name)
		}
		for _, name := range names {
			flag := flags.VarPF(value(name), name, short, "")
			if flag.Hidden = true; !strings.HasSuffix(entry, "=") {
				flag.NoOptDefVal = bare
			}
		}
	}
}

func (s *aspSettings) ineffective(name string) flagValue {
	return parsed("", func(string) error {
		if remark := "--" + name + " has no effect here"; !slices.Contains(s.remarks, remark) {
			s.remarks = append(s.remarks, remark)
		}
		return nil
	})
}

func (s *aspSettings) printRemarks() {
	for _, remark := range s.remarks {
		s.Warn(remark)
	}
	s.remarks = nil
}

// parse reads a command line as clingo does.
func (s *aspSettings) parse(flags *pflag.FlagSet, args []string) error {
	args, err := respell(flags, args)
	if err != nil {
		return err
	}
	s.Given = map[string]string{}
	return flags.ParseAll(args, func(flag *pflag.Flag, value string) error {
		s.Given[flag.Name] = value
		return flags.Set(flag.Name, value)
	})
}

var (
	attachedLevel = regexp.MustCompile(`^(-[qsV])([0-9].*)$`)
	helpLevel     = regexp.MustCompile(`^(--help=|-h)[0-9]$`)
)

// respell writes out abbreviations, and turns clingo's -q1 into -q=1, the only
// form in which the flag library takes a value that may be left out.
func respell(flags *pflag.FlagSet, args []string) ([]string, error) {
	args = slices.Clone(args)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		var flag *pflag.Flag
		if long, isLong := strings.CutPrefix(args[i], "--"); isLong {
			name, _, _ := strings.Cut(long, "=")
			full, err := expand(flags, name)
			if err != nil {
				return nil, err
			}
			args[i], flag = "--"+full+long[len(name):], flags.Lookup(full)
		} else if len(args[i]) == 2 && args[i][0] == '-' {
			flag = flags.ShorthandLookup(args[i][1:])
		}
		args[i] = helpLevel.ReplaceAllString(attachedLevel.ReplaceAllString(args[i], "$1=$2"), "--help")
		if flag != nil && flag.NoOptDefVal == "" && !strings.Contains(args[i], "=") {
			i++ // The next argument is its value.
		}
	}
	return args, nil
}

// expand returns the flag that name stands for. The engine's flags give way, so
// that they spoil no abbreviation that works in clingo.
func expand(flags *pflag.FlagSet, name string) (string, error) {
	if flags.Lookup(name) != nil {
		return name, nil
	}
	var clingos, engines []string
	flags.VisitAll(func(flag *pflag.Flag) {
		switch {
		case !strings.HasPrefix(flag.Name, name):
		case flag.Name != "opt-strategy" && isEngineOption(flag.Name):
			engines = append(engines, flag.Name)
		default:
			clingos = append(clingos, flag.Name)
		}
	})
	if len(clingos) == 0 {
		clingos = engines
	}
	if len(clingos) > 1 {
		return "", fmt.Errorf("the flag --%s is ambiguous: it could be --%s", name, strings.Join(clingos, " or --"))
	}
	return append(clingos, name)[0], nil
}

func isEngineOption(name string) bool {
	for _, row := range engineOptions {
		if row.name == name {
			return true
		}
	}
	return false
}
