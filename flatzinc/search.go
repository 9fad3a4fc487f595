package flatzinc

import (
	"fmt"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// An annotation is a value, a name with any arguments, or a list of
// annotations, which has no name.
type annotation struct {
	value operand
	name  string
	args  []annotation
}

var variableChoices = map[string]model.VariableChoice{
	"input_order": model.InputOrder, "first_fail": model.FirstFail, "anti_first_fail": model.AntiFirstFail,
	"smallest": model.Smallest, "largest": model.Largest, "occurrence": model.Occurrence,
	"most_constrained": model.MostConstrained, "max_regret": model.MaxRegret, "dom_w_deg": model.DomWDeg,
	"impact": model.Impact, "random_order": model.RandomOrder, "random": model.RandomOrder,
	"smallest_largest": model.SmallestLargest, "largest_smallest": model.LargestSmallest,
}

var valueChoices = map[string]model.ValueChoice{
	"indomain": model.IndomainMin, "indomain_min": model.IndomainMin, "indomain_max": model.IndomainMax,
	"indomain_middle": model.IndomainMiddle, "indomain_median": model.IndomainMedian,
	"indomain_random": model.IndomainRandom, "indomain_interval": model.IndomainInterval,
	"indomain_split": model.IndomainSplit, "indomain_reverse_split": model.IndomainReverseSplit,
	"indomain_split_random": model.IndomainSplitRandom,
	"outdomain_min":         model.OutdomainMin, "outdomain_max": model.OutdomainMax,
	"outdomain_median": model.OutdomainMedian, "outdomain_random": model.OutdomainRandom,
}

var restartKinds = map[string]model.RestartKind{
	"restart_constant": model.RestartConstant, "restart_linear": model.RestartLinear, "restart_luby": model.RestartLuby,
}

// A searchReader turns the annotations of the solve item into search hints.
type searchReader struct {
	*Call
	search   *model.Search
	warnings []string
}

func (c *Call) addSearch(item solveItem) (warnings []string) {
	c.line = item.line
	r := &searchReader{Call: c, search: &c.m.Search}
	r.read(annotation{args: item.annotations})
	return r.warnings
}

func (r *searchReader) warn(format string, args ...any) {
	const enough = 10
	if warning := fmt.Sprintf(format, args...); len(r.warnings) < enough && !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
	}
}

func (r *searchReader) read(a annotation) {
	r.name, r.args = a.name, nil
	for _, arg := range a.args {
		r.args = append(r.args, arg.value)
	}
	switch a.name {
	case "", "seq_search", "warm_start_array":
		for _, inner := range a.args {
			r.read(inner)
		}
	case "int_search", "bool_search":
		r.requireDeclared(a, 0)
		views := slices.DeleteFunc(convert(r.Call, 0, r.numeric), func(x model.View) bool { return x.Coef == 0 })
		r.branch(a, model.Branching{Views: views})
	case "set_search":
		r.requireDeclared(a, 0)
		var sets []model.Set
		for _, s := range r.Sets(0) {
			if len(s.Optional.Has) > 0 {
				sets = append(sets, s.Optional)
			}
		}
		r.branch(a, model.Branching{Sets: sets})
	case "warm_start":
		r.requireDeclared(a, 0, 1)
		r.warmStart(0, 1)
	case "relax_and_reconstruct":
		r.requireDeclared(a, 0)
		r.search.Relaxation = model.Relaxation{Views: convert(r.Call, 0, r.numeric), KeepPercent: int(min(max(r.Int(1), 0), 100))}
		if r.Len() > 2 {
			r.warmStart(0, 2)
		}
	case "restart_none":
		r.search.Restart = model.Restart{Kind: model.RestartNone}
	case "restart_constant", "restart_linear", "restart_luby":
		r.search.Restart = model.Restart{Kind: restartKinds[a.name], Scale: max(r.Int(0), 1)}
	case "restart_geometric":
		r.search.Restart = model.Restart{Kind: model.RestartGeometric, Base: max(r.float(0), 1), Scale: max(r.Int(1), 1)}
	default:
		r.warn("ignoring the search annotation %.80q", a.name)
	}
}

// requireDeclared names the culprit where an array argument holds an unknown
// name, which reads as an annotation.
func (r *searchReader) requireDeclared(a annotation, positions ...int) {
	for _, i := range positions {
		if r.arg(i) != 0 {
			continue
		}
		for _, entry := range append([]annotation{a.args[i]}, a.args[i].args...) {
			if entry.name != "" {
				r.fail("%.80q is not declared", entry.name)
			}
		}
	}
}

func (r *searchReader) branch(a annotation, b model.Branching) {
	if r.Len() < 3 || r.Len() > 4 {
		r.fail("it takes 3 or 4 arguments, not %d", r.Len())
	}
	var known bool
	if b.Variable, known = variableChoices[a.args[1].name]; !known {
		r.warn("using input_order for the unknown variable choice %.80q", a.args[1].name)
	}
	if b.Value, known = valueChoices[a.args[2].name]; !known {
		r.warn("using indomain_min for the unknown value choice %.80q", a.args[2].name)
	}
	if len(b.Views)+len(b.Sets) > 0 {
		r.search.Branchings = append(r.search.Branchings, b)
	}
}

// warmStart pairs variables with values; MiniZinc allows fewer of either.
func (r *searchReader) warmStart(variablesAt, valuesAt int) {
	variables, values := r.array(variablesAt), r.array(valuesAt)
	for i := range min(len(variables), len(values)) {
		if variables[i].baseType() != setType {
			r.suggest(r.numeric(variablesAt, variables[i]), r.numeric(valuesAt, values[i]))
			continue
		}
		set, wanted := r.set(variablesAt, variables[i]).Optional, r.set(valuesAt, values[i])
		for j, value := range set.Values {
			r.suggest(set.Has[j].View(), viewOf(wanted.has(value)))
		}
	}
}

func (r *searchReader) suggest(x, value model.View) {
	if x.Coef != 0 && value.Coef == 0 {
		r.search.WarmStart = append(r.search.WarmStart, model.Suggestion{X: x, Value: value.Offset})
	}
}

func (r *searchReader) float(i int) float64 {
	if o := r.arg(i); o.kind() == floatConst {
		return math.Float64frombits(uint64(r.d.wide[o.payload()]))
	}
	return float64(r.Int(i))
}
