package flatzinc

import (
	"fmt"

	"github.com/clingcon-go/clingcon-go/model"
)

// directives are the predicates that speak to the search. They have no reified forms.
var directives = map[string]builtin{
	"fzn_assume": {1, func(c *Call) { c.assume(0) }},

	"clingcon_rules": {3, rules},

	// clingcon_part says that a Boolean is true, in a way that MiniZinc cannot use.
	"clingcon_part": {1, func(c *Call) { c.postClause(c.Lit(0)) }},

	"fzn_on_restart_status":   {1, func(c *Call) { c.onRestart().Status = append(c.onRestart().Status, c.View(0)) }},
	"fzn_on_restart_complete": {1, func(c *Call) { c.onRestart().Complete = append(c.onRestart().Complete, c.Lit(0)) }},

	"fzn_on_restart_sol_int":        copier((*Call).view, solutionCopies),
	"fzn_on_restart_sol_bool":       copier((*Call).litView, solutionCopies),
	"fzn_on_restart_sol_float":      floatCopier(solutionCopies),
	"fzn_on_restart_last_val_int":   copier((*Call).view, lastValueCopies),
	"fzn_on_restart_last_val_bool":  copier((*Call).litView, lastValueCopies),
	"fzn_on_restart_last_val_float": floatCopier(lastValueCopies),

	"fzn_on_restart_uniform_int":   {3, func(c *Call) { c.draw(c.View(2), c.Int(0), c.Int(1)) }},
	"fzn_on_restart_uniform_float": {3, drawFloat},
}

// An Assumption is a Boolean that the file asks to be true.
type Assumption struct {
	// Name is what the file calls it.
	Name string
	Lit  model.Lit
}

// assume takes an array of assumptions. Under a guard they are plain constraints.
func (c *Call) assume(i int) {
	if c.d.options.Guard != nil {
		c.postAll(c.Lits(i)...)
		return
	}
	for j, l := range c.Lits(i) {
		if l != model.True {
			c.assumptions = append(c.assumptions, Assumption{c.booleanNames[c.array(i)[j]], l})
		}
	}
}

// namesOfAssumed returns the name of each Boolean, if the file has assumptions.
func (d *document) namesOfAssumed() map[operand]string {
	_, assumes := d.predicateOf["fzn_assume"]
	for _, a := range d.solve.annotations {
		assumes = assumes || a.name == "assume"
	}
	if !assumes {
		return nil
	}
	names := map[operand]string{}
	note := func(name string, o operand) {
		if o.kind() == boolVar && (names[o] == "" || name < names[o]) {
			names[o] = name
		}
	}
	for name, o := range d.symbols.others {
		note(name, o)
	}
	for n, o := range d.symbols.introduced {
		if o.kind() == boolVar {
			note(fmt.Sprintf("X_INTRODUCED_%d_", n), o)
		}
	}
	names[falseOperand] = "false"
	return names
}

// onRestart returns where to note what the restarts set. Under a guard that is
// nowhere: the constraints are then studied for any values of it.
func (c *Call) onRestart() *model.OnRestart {
	if c.d.options.Guard != nil {
		return new(model.OnRestart)
	}
	return &c.m.Search.OnRestart
}

func solutionCopies(r *model.OnRestart) *[]model.Copy  { return &r.Solution }
func lastValueCopies(r *model.OnRestart) *[]model.Copy { return &r.LastValue }

func copier(view func(*Call, int, operand) model.View, list func(*model.OnRestart) *[]model.Copy) builtin {
	return builtin{2, func(c *Call) {
		copies := list(c.onRestart())
		*copies = append(*copies, model.Copy{From: view(c, 0, c.arg(0)), To: view(c, 1, c.arg(1))})
	}}
}

func floatCopier(list func(*model.OnRestart) *[]model.Copy) builtin {
	return builtin{2, func(c *Call) {
		from := c.floatAt(0)
		to := c.system().Twin(from)
		c.floatsEqual(to, c.floatAt(1))
		c.afterFloats = append(c.afterFloats, func() {
			copies := list(c.onRestart())
			*copies = append(*copies, model.Copy{From: c.floats.Steps(from), To: c.floats.Steps(to)})
		})
	}}
}

func (c *Call) draw(x model.View, lo, hi int64) {
	if lo > hi || lo < -model.MaxValue || hi > model.MaxValue {
		c.fail("it needs a range that is not empty, up to 2^62 in size")
	}
	c.onRestart().Uniform = append(c.onRestart().Uniform, model.Draw{X: x, Lo: lo, Hi: hi})
}

// drawFloat draws one of a million evenly spread points, which keeps the float exact.
func drawFloat(c *Call) {
	const points = 1_000_000
	lo, hi := c.number(0, c.arg(0)), c.number(1, c.arg(1))
	if lo > hi {
		c.fail("it needs a range that is not empty")
	}
	point := c.m.NewInt(model.Interval(0, points)).View()
	c.draw(point, 0, points)
	c.postRow(model.Equal, lo, times(1, c.floatAt(2)), times((lo-hi)/points, c.system().OfInt(point)))
}
