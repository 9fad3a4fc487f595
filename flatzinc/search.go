package flatzinc

import (
	"fmt"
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
	case "float_search":
		r.requireDeclared(a, 0)
		r.floatSearch(a)
	case "priority_search":
		r.requireDeclared(a, 0)
		r.prioritySearch(a)
	case "assume":
		r.requireDeclared(a, 0)
		r.condition, r.iff = model.True, false
		r.assume(0)
	case "goal_hierarchy":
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
		r.search.Relaxation = model.Relaxation{Views: convert(r.Call, 0, r.ordered), KeepPercent: int(min(max(r.Int(1), 0), 100))}
		if r.Len() > 2 {
			r.warmStart(0, 2)
		}
	case "restart_none":
		r.search.Restart = model.Restart{Kind: model.RestartNone}
	case "restart_constant", "restart_linear", "restart_luby":
		r.search.Restart = model.Restart{Kind: restartKinds[a.name], Scale: max(r.Int(0), 1)}
	case "restart_geometric":
		r.search.Restart = model.Restart{Kind: model.RestartGeometric, Base: max(r.number(0, r.arg(0)), 1), Scale: max(r.Int(1), 1)}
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
	b.Variable = r.variableChoice(a.args[1])
	if b.Value, known = valueChoices[a.args[2].name]; !known {
		r.warn("using indomain_min for the unknown value choice %.80q", a.args[2].name)
	}
	if len(b.Views)+len(b.Sets) > 0 {
		r.search.Branchings = append(r.search.Branchings, b)
	}
}

func (r *searchReader) variableChoice(a annotation) model.VariableChoice {
	choice, known := variableChoices[a.name]
	if !known {
		r.warn("using input_order for the unknown variable choice %.80q", a.name)
	}
	return choice
}

// ordered takes an integer, a Boolean, or the steps of a float variable. A free one is left to the linear program.
func (r *searchReader) ordered(i int, o operand) model.View {
	switch o.kind() {
	case floatVar:
		return r.floats.Steps(r.float(i, o))
	case floatConst:
		return model.Const(0)
	}
	return r.numeric(i, o)
}

// floatSearch always splits, since a float has too many steps to try one by one.
// Its second argument is a precision, which the floats already have.
func (r *searchReader) floatSearch(a annotation) {
	if r.Len() < 4 || r.Len() > 5 {
		r.fail("it takes 4 or 5 arguments, not %d", r.Len())
	}
	b := model.Branching{Variable: r.variableChoice(a.args[2]), Value: model.IndomainSplit}
	if choice := valueChoices[a.args[3].name]; choice == model.IndomainMax || choice == model.IndomainReverseSplit {
		b.Value = model.IndomainReverseSplit
	}
	if b.Views = slices.DeleteFunc(convert(r.Call, 0, r.ordered), func(x model.View) bool { return x.Coef == 0 }); len(b.Views) > 0 {
		r.search.Branchings = append(r.search.Branchings, b)
	}
}

// prioritySearch takes selectors, a search for each, and a variable choice.
func (r *searchReader) prioritySearch(a annotation) {
	if r.Len() < 3 || r.Len() > 4 {
		r.fail("it takes 3 or 4 arguments, not %d", r.Len())
	}
	p := model.Priority{Selectors: convert(r.Call, 0, r.numeric), Variable: r.variableChoice(a.args[2])}
	if branches := a.args[1]; !r.isList(branches) || len(branches.args) != len(p.Selectors) {
		r.fail("it needs an array with a search for each of its %d variables", len(p.Selectors))
	}
	// It goes before those within it.
	at := len(r.search.Priorities)
	p.Bounds = []int{len(r.search.Branchings)}
	for _, branch := range a.args[1].args {
		r.read(branch)
		p.Bounds = append(p.Bounds, len(r.search.Branchings))
	}
	if p.Bounds[0] < len(r.search.Branchings) {
		r.search.Priorities = slices.Insert(r.search.Priorities, at, p)
	}
}

// warmStart pairs variables with values; MiniZinc allows fewer of either.
func (r *searchReader) warmStart(variablesAt, valuesAt int) {
	variables, values := r.array(variablesAt), r.array(valuesAt)
	for i := range min(len(variables), len(values)) {
		if variables[i].baseType() == floatType {
			r.suggestFloat(variables[i], r.number(valuesAt, values[i]))
			continue
		}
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

// suggestFloat hints at a free float through a literal, which gives all such floats their values.
func (r *searchReader) suggestFloat(o operand, value float64) {
	if o.kind() != floatVar {
		return
	}
	x := r.float(noPosition, o)
	if !r.floats.IsFree(x) {
		r.suggest(r.floats.Steps(x), model.Const(r.floats.StepsAt(x, value)))
		return
	}
	if r.hinted == model.True {
		r.hinted = r.m.NewBool()
		r.suggest(r.hinted.View(), model.Const(1))
	}
	r.m.AddRow(model.Row{Sum: r.floats.Sum(times(1, x)), Relation: model.Equal, Bound: value, If: r.hinted})
}
