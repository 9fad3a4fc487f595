package fznwrite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

// The names of the choices, by their values.
var (
	variableChoices = strings.Fields(`input_order first_fail anti_first_fail smallest largest occurrence most_constrained
		max_regret dom_w_deg impact random_order smallest_largest largest_smallest`)
	valueChoices = strings.Fields(`indomain_min indomain_max indomain_middle indomain_median indomain_random indomain_split indomain_reverse_split
		indomain_split_random indomain_interval outdomain_min outdomain_max outdomain_median outdomain_random`)
)

func (w *writer) solveItem() string {
	text, search := "solve", w.Model.Search
	if hints := search.WarmStart; len(hints) > 0 {
		text += fmt.Sprintf(" :: warm_start(%s, %s)",
			list(hints, func(h model.Suggestion) string { return w.view(h.X) }), list(hints, func(h model.Suggestion) string { return number(h.Value) }))
	}
	if len(search.Branchings) > 0 {
		text += fmt.Sprintf(" :: seq_search(%s)", list(search.Branchings, func(b model.Branching) string {
			return fmt.Sprintf("int_search(%s, %s, %s, complete)", w.views(b.Views), variableChoices[b.Variable], valueChoices[b.Value])
		}))
	}
	var goals []string
	for i := range w.Model.Objectives {
		direction, name := w.objective(i)
		if len(w.Model.Objectives) == 1 {
			return fmt.Sprintf("%s %simize %s;\n", text, direction, name)
		}
		goals = append(goals, fmt.Sprintf("%s_goal(%s)", direction, name))
	}
	if goals != nil {
		text += " :: goal_hierarchy(" + array(goals) + ")"
	}
	return text + " satisfy;\n"
}

// objective returns "min" or "max", and a new output that has its value.
func (w *writer) objective(i int) (direction, name string) {
	o := w.Model.Objectives[i]
	terms, sum := slices.Clone(o.Terms), o.Sum
	if direction = "min"; w.Maximized[i] {
		direction, sum = "max", sum.Neg()
		for k, x := range terms {
			terms[k] = x.Neg()
		}
	}
	if sum.IsEmpty() {
		return direction, w.sum(terms, Variable{Name: "objective", IsOutput: true})
	}
	sum.Ints = slices.Clip(sum.Ints)
	for _, x := range terms {
		sum.Ints = append(sum.Ints, model.IntTerm{Coef: 1, X: x})
	}
	return direction, w.floatSum(sum)
}
