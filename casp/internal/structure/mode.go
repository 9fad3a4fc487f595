package structure

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// addChosen makes activities of the claims that depend on a decision. The decision that settles most comes first.
func (r *scheduleReader) addChosen() {
	r.isTaken, r.isChosen = make([]bool, len(r.claims)), make([]bool, len(r.Model.Domains))
	dependents := map[model.Var][]int{}
	for i, c := range r.claims {
		for _, x := range [...]model.View{c.Duration, c.Demand, c.lane} {
			if x.Coef != 0 {
				dependents[x.Var] = append(dependents[x.Var], i)
			}
		}
	}
	if len(dependents) == 0 {
		return
	}
	decisions := r.findDecisions()
	slices.SortStableFunc(decisions, func(a, b decision) int {
		return cmp.Or(len(b.settled)-len(a.settled), len(b.options)-len(a.options))
	})
	for _, d := range decisions {
		var own []int
		for _, v := range d.settled {
			own = append(own, dependents[v]...)
		}
		slices.Sort(own)
		if own = slices.DeleteFunc(slices.Compact(own), func(i int) bool { return r.isTaken[i] }); len(own) > 0 {
			r.addModes(d, own)
		}
	}
}

// findDecisions takes the groups of Booleans of which one is true, and the narrow variables that are in none.
func (r *scheduleReader) findDecisions() (found []decision) {
	isListed := make([]bool, len(r.Model.Domains))
	for _, c := range r.claims {
		isListed[c.Start.Var] = true
	}
	for _, g := range r.AtMostOnes() {
		if options := r.optionsOf(g); g.Exact && options != nil {
			for _, c := range g.Choices {
				isListed[c.X.Var] = true
			}
			found = append(found, r.probe.decide(options, nil))
		}
	}
	for _, v := range r.nearClaims() {
		if !isListed[v] {
			found = append(found, r.probe.decide(r.valuesOf(v), nil))
		}
	}
	return found
}

// nearClaims returns the variables that claims depend on, and those that lookups and comparisons compute them from.
func (r *scheduleReader) nearClaims() (near []model.Var) {
	isNear := make([]bool, len(r.Model.Domains))
	add := func(x model.View) {
		if x.Coef != 0 && !isNear[x.Var] {
			isNear[x.Var], near = true, append(near, x.Var)
		}
	}
	for _, c := range r.claims {
		add(c.Duration)
		add(c.Demand)
		add(c.lane)
	}
	for next := 0; next < len(near); next++ {
		for _, node := range r.Graph().Of(int32(near[next])) {
			if i := int(node) - len(isNear); i < len(r.Model.Constraints) {
				sourcesOf(r.Model.Constraints[i], near[next], add)
			}
		}
	}
	return near
}

func sourcesOf(p model.Posted, v model.Var, visit func(model.View)) {
	switch c := p.Constraint.(type) {
	case model.Element:
		if c.Result.Var == v {
			visit(c.Index)
		}
	case model.Linear:
		if len(c.Terms) == 1 {
			visit(c.Terms[0])
			visit(p.If.View())
		}
	case model.Member, model.Table, model.Product:
		model.Scope(c, visit)
	}
}

// addModes makes one activity of claims, if under all options of a decision they start with one variable.
func (r *scheduleReader) addModes(d decision, claims []int) {
	var modes []Mode
	var starts []model.View
	isFirst := true
	for _, option := range d.options {
		r.probe.suppose(option...)
		mode := Mode{Choices: option, Cost: r.tariff.price(r.probe)}
		for _, i := range claims {
			if u, ok := r.use(&r.claims[i]); ok {
				mode.add(u)
				aliases := r.aliases(r.claims[i].Start)
				if isFirst {
					starts, isFirst = aliases, false
				}
				starts = slices.DeleteFunc(starts, func(x model.View) bool { return !slices.Contains(aliases, x) })
			}
		}
		modes = append(modes, mode)
	}
	if len(starts) == 0 {
		return
	}
	if a := &r.Activities[r.activity(starts[0])]; a.Modes[0].Choices == nil && a.Start == starts[0] {
		a.Modes = modes
		for _, i := range claims {
			r.isTaken[i] = true
		}
		for _, v := range d.settled {
			r.isChosen[v] = true
		}
	}
}

// aliases returns a start, and the views that equal it under the probe's choices.
func (r *scheduleReader) aliases(start model.View) []model.View {
	all := []model.View{start}
	for _, d := range r.probe.differences {
		if d.before == start.Var && d.after != 0 && start.Coef != 0 && slices.Contains(r.probe.differences, difference{d.after, d.before, -d.gap}) {
			all = append(all, d.after.View().Plus(start.Offset-d.gap))
		}
	}
	return all
}
