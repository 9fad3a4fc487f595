package aspsolve

import "github.com/clingcon-go/clingcon-go/model"

// The competition's format has only the last model.
func (c *Config) printModels() Amount { return c.limited(c.PrintModels) }
func (c *Config) printCosts() Amount  { return c.limited(c.PrintCosts) }

func (c *Config) limited(a Amount) Amount {
	switch c.Format {
	case Silent:
		return ForNone
	case Competition:
		return max(a, ForLast)
	}
	return a
}

// printsEachOptimum reports whether the current model counts as a last one at
// once: under --quiet=1, clingo prints the last model or else each optimal one.
func (c *call) printsEachOptimum() bool { return c.current.Optimal && c.estimate == nil }

// announce prints, once, what is due when a model is found.
func (c *call) announce() {
	due := func(a Amount) bool { return a == ForAll || a == ForLast && c.printsEachOptimum() }
	if !c.announced {
		c.announced = true
		c.print(due(c.printModels()), due(c.printCosts()))
	}
}

func (c *call) print(withModel, withCosts bool) {
	w := witness{number: c.number, withModel: withModel}
	if withCosts {
		w.costs, w.consequences = c.summary.last.costs, c.summary.last.consequences
	}
	if withModel {
		w.atoms = append(c.shown(true), c.extension...)
		w.withAssignment = c.step.Constrained && c.estimate == nil
		w.variables, w.values = c.step.Variables, c.current.Values
	}
	if withModel || w.costs != nil || w.consequences != nil {
		c.printer.witness(w)
	}
}

// holds reports whether l is in the current model, or among the consequences so far.
func (c *call) holds(l model.Lit) bool {
	if c.estimate != nil {
		return l == model.True || c.estimate[l]
	}
	return c.current.Values.IsTrue(l)
}

// shown returns the shown terms that have the given truth value.
func (c *call) shown(value bool) (names []string) {
	for _, output := range c.step.Outputs {
		if c.holds(output.If) == value && (!c.HideAuxiliary || !isAuxiliary(output)) {
			names = append(names, output.Name)
		}
	}
	return names
}

// candidates returns the literals that may be consequences. As in clingo, #project
// narrows them even without --project.
func (c *call) candidates() (lits []model.Lit) {
	if !c.projectsOnDeclared() {
		for _, output := range c.step.Outputs {
			lits = append(lits, output.If)
		}
		return lits
	}
	seen := map[model.Var]bool{}
	for _, atom := range c.step.Project {
		if atom == 0 || !seen[atom] {
			lits, seen[atom] = append(lits, atom.Lit()), true
		}
	}
	return lits
}

func (c *call) refineConsequences() {
	first := c.estimate == nil
	if first {
		c.estimate = map[model.Lit]bool{}
	}
	var facts, estimated int
	for _, l := range c.query.Candidates {
		if holds := c.current.Values.IsTrue(l); first || holds == (c.Enumeration == Brave) {
			c.estimate[l] = holds
		}
		if c.estimate[l] {
			estimated++
		}
		if l == model.True {
			facts++
		}
	}
	c.summary.last.consequences = &consequences{estimated, len(c.query.Candidates)}
	if c.Enumeration == Cautious {
		c.summary.last.consequences = &consequences{facts, estimated}
	}
}

// consequences returns tests for the literals that are sure to be consequences, and for those that may yet be.
func (c *call) consequences() (sure, open func(model.Lit) bool) {
	never := func(model.Lit) bool { return false }
	switch {
	case c.estimate == nil || c.result.Exhausted:
		return c.holds, never
	case c.Enumeration == Cautious:
		return func(l model.Lit) bool { return l == model.True }, c.holds
	}
	return c.holds, func(l model.Lit) bool {
		_, isCandidate := c.estimate[l]
		return isCandidate
	}
}
