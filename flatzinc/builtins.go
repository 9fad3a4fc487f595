package flatzinc

import "github.com/clingcon-go/clingcon-go/model"

// builtins has FlatZinc's standard predicates, and those that older versions
// and other tools write.
var builtins = map[string]builtin{
	"int_eq": compareInts(equal),
	"int_ne": compareInts(notEqual),
	"int_le": compareInts(atMost),
	"int_lt": compareInts(below),
	"int_ge": compareInts(atLeast),
	"int_gt": compareInts(above),

	"int_lin_eq": intSum(equal),
	"int_lin_ne": intSum(notEqual),
	"int_lin_le": intSum(atMost),
	"int_lin_lt": intSum(below),
	"int_lin_ge": intSum(atLeast),
	"int_lin_gt": intSum(above),

	"bool_lin_eq": boolSum(equal),
	"bool_lin_ne": boolSum(notEqual),
	"bool_lin_le": boolSum(atMost),
	"bool_lin_lt": boolSum(below),
	"bool_lin_ge": boolSum(atLeast),
	"bool_lin_gt": boolSum(above),

	"bool2int":   {2, func(c *Call) { c.compare(equal, viewOf(c.Lit(0)), c.View(1).Neg()) }},
	"int_plus":   {3, func(c *Call) { c.compare(equal, c.View(0), c.View(1), c.View(2).Neg()) }},
	"int_minus":  {3, func(c *Call) { c.compare(equal, c.View(0), c.View(1).Neg(), c.View(2).Neg()) }},
	"int_negate": {2, func(c *Call) { c.compare(equal, c.View(0), c.View(1)) }},

	"int_times":     {3, func(c *Call) { c.post(model.Product{X: c.View(0), Y: c.View(1), Result: c.View(2)}) }},
	"int_div":       {3, func(c *Call) { c.post(model.Quotient{X: c.View(0), Y: c.View(1), Result: c.View(2)}) }},
	"int_mod":       {3, func(c *Call) { c.post(model.Remainder{X: c.View(0), Y: c.View(1), Result: c.View(2)}) }},
	"int_pow":       {3, power},
	"int_pow_fixed": {3, power},

	"int_abs":           {2, func(c *Call) { c.maximum(c.View(1), c.View(0), c.View(0).Neg()) }},
	"int_max":           {3, func(c *Call) { c.maximum(c.View(2), c.View(0), c.View(1)) }},
	"int_min":           {3, func(c *Call) { c.minimum(c.View(2), c.View(0), c.View(1)) }},
	"array_int_maximum": {2, func(c *Call) { c.maximum(c.View(0), c.Views(1)...) }},
	"array_int_minimum": {2, func(c *Call) { c.minimum(c.View(0), c.Views(1)...) }},

	"array_int_element":                 {3, intElement},
	"array_var_int_element":             {3, intElement},
	"array_var_int_element_nonshifted":  {3, intElement},
	"array_bool_element":                {3, boolElement},
	"array_var_bool_element":            {3, boolElement},
	"array_var_bool_element_nonshifted": {3, boolElement},
	"array_set_element":                 {3, setElement},
	"array_var_set_element":             {3, setElement},
	"array_var_set_element_nonshifted":  {3, setElement},

	"bool_eq":        {2, func(c *Call) { c.postXor(c.Lit(0), c.Lit(1).Not()) }},
	"bool_ne":        {2, boolsDiffer},
	"bool_not":       {2, boolsDiffer},
	"bool_xor":       {2, boolsDiffer},
	"bool_le":        {2, func(c *Call) { c.postClause(c.Lit(0).Not(), c.Lit(1)) }},
	"bool_ge":        {2, func(c *Call) { c.postClause(c.Lit(0), c.Lit(1).Not()) }},
	"bool_or":        {2, func(c *Call) { c.postClause(c.Lit(0), c.Lit(1)) }},
	"bool_lt":        {2, func(c *Call) { c.postAll(c.Lit(0).Not(), c.Lit(1)) }},
	"bool_gt":        {2, func(c *Call) { c.postAll(c.Lit(0), c.Lit(1).Not()) }},
	"bool_and":       {2, func(c *Call) { c.postAll(c.Lit(0), c.Lit(1)) }},
	"bool_clause":    {2, func(c *Call) { c.postClause(c.appendNegated(c.scratchLits(), 1)...) }},
	"array_bool_or":  {1, func(c *Call) { c.postClause(c.scratchLits()...) }},
	"array_bool_and": {1, func(c *Call) { c.postAll(c.scratchLits()...) }},
	"array_bool_xor": {1, func(c *Call) { c.postXor(c.scratchLits()...) }},

	"set_in":        {2, setIn},
	"set_card":      {2, setCard},
	"set_eq":        {2, setsEqual},
	"set_ne":        {2, setsDiffer},
	"set_subset":    {2, func(c *Call) { c.subset(c.Set(0), c.Set(1)) }},
	"set_superset":  {2, func(c *Call) { c.subset(c.Set(1), c.Set(0)) }},
	"set_le":        {2, func(c *Call) { c.postClause(c.precedes(c.Set(0), c.Set(1))) }},
	"set_lt":        {2, func(c *Call) { c.postClause(c.precedes(c.Set(1), c.Set(0)).Not()) }},
	"set_union":     setOperation(func(c *Call, a, b, r model.Lit) { c.postOr(a, b, r) }),
	"set_intersect": setOperation(func(c *Call, a, b, r model.Lit) { c.postOr(a.Not(), b.Not(), r.Not()) }),
	"set_diff":      setOperation(func(c *Call, a, b, r model.Lit) { c.postOr(a.Not(), b, r.Not()) }),
	"set_symdiff":   setOperation(func(c *Call, a, b, r model.Lit) { c.postXor(a, b, r.Not()) }),
}

// connectives take their truth value as a last argument, with no suffix.
var connectives = map[string]bool{
	"bool_and": true, "bool_or": true, "bool_xor": true,
	"array_bool_and": true, "array_bool_or": true, "array_bool_xor": true,
}

// power states a square as a product, which more of the solver can reason about.
func power(c *Call) {
	if c.View(1) == model.Const(2) {
		c.post(model.Product{X: c.View(0), Y: c.View(0), Result: c.View(2)})
		return
	}
	c.post(model.Power{X: c.View(0), Y: c.View(1), Result: c.View(2)})
}

func (c *Call) maximum(result model.View, args ...model.View) {
	c.post(model.Maximum{Args: args, Result: result})
}

func (c *Call) minimum(result model.View, args ...model.View) {
	negated := c.viewSlab.take(len(args))
	for i, x := range args {
		negated[i] = x.Neg()
	}
	c.maximum(result.Neg(), negated...)
}

func intElement(c *Call)  { c.element(c.Views(1), c.View(2)) }
func boolElement(c *Call) { c.element(c.litViews(1), viewOf(c.Lit(2))) }

func (c *Call) element(entries []model.View, result model.View) {
	c.post(model.Element{Index: c.index(c.View(0), 1, len(entries)), Array: entries, Result: result})
}

func boolsDiffer(c *Call) { c.postXor(c.Lit(0), c.Lit(1)) }

func (c *Call) postXor(lits ...model.Lit) {
	kept := c.litSlab.take(len(lits))
	copy(kept, lits)
	c.post(model.Xor{Lits: kept})
}

// scratchLits is [Call.Lits] of the first argument, into a slice that the next
// call overwrites.
func (c *Call) scratchLits() []model.Lit {
	c.lits = c.lits[:0]
	for _, o := range c.array(0) {
		c.lits = append(c.lits, c.lit(0, o))
	}
	return c.lits
}

func (c *Call) appendNegated(lits []model.Lit, i int) []model.Lit {
	for _, o := range c.array(i) {
		lits = append(lits, c.lit(i, o).Not())
	}
	c.lits = lits
	return lits
}
