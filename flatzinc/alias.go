package flatzinc

import "github.com/clingcon-go/clingcon-go/model"

// A variable is a declared integer or Boolean. Variables that are stated to
// be equal or opposite form a tree, whose root alone enters the model.
type variable struct {
	// alias names an earlier variable, or this one if it is a root. A negated
	// alias means one minus that variable, and arises only among Booleans.
	alias model.Lit
	// domain is a position in the store, and counts only for a root.
	domain int32
}

// An equality describes a predicate that makes two variables one.
type equality struct {
	left, right kind
	opposite    bool
}

var equalities = map[string]equality{
	"int_eq":   {intVar, intVar, false},
	"bool2int": {boolVar, intVar, false},
	"bool_eq":  {boolVar, boolVar, false},
	"bool_not": {boolVar, boolVar, true},
	"bool_ne":  {boolVar, boolVar, true},
	"bool_xor": {boolVar, boolVar, true},
}

// unite merges the two arguments if e applies to them, and reports whether it did.
func (d *document) unite(e equality, args []operand) bool {
	if len(args) != 2 || args[0].kind() != e.left || args[1].kind() != e.right {
		return false
	}
	a, b := d.root(args[0]), d.root(args[1])
	if e.opposite {
		b = b.Not()
	}
	if a.Var() == b.Var() {
		d.contradictory = d.contradictory || a != b
		return true
	}
	if a > b {
		a, b = b, a
	}
	if b.Negated() {
		a = a.Not()
	}
	merged := &d.variables[b.Var()]
	merged.alias = a
	d.narrow(a, setConst.with(int64(merged.domain)))
	return true
}

// root returns the root that stands for a variable, and halves the path to it.
func (d *document) root(o operand) model.Lit {
	for l := model.Var(o.payload()).Lit(); ; {
		v := &d.variables[l.Var()]
		if v.alias.Var() == l.Var() {
			return l
		}
		v.alias = signedLike(v.alias, d.variables[v.alias.Var()].alias)
		l = signedLike(l, v.alias)
	}
}

// signedLike returns l, negated if sign is.
func signedLike(sign, l model.Lit) model.Lit {
	if sign.Negated() {
		return l.Not()
	}
	return l
}

// narrow keeps the value of a root, or of its negation, within domain.
func (d *document) narrow(root model.Lit, domain operand) {
	if root.Negated() && domain != d.binary {
		var flipped []int64
		for value := range d.domain(d.intersect(d.binary, domain)).All() {
			flipped = append(flipped, 1-value)
		}
		domain = d.newSet(model.Values(flipped...))
	}
	v := &d.variables[root.Var()]
	v.domain = int32(d.intersect(setConst.with(int64(v.domain)), domain).payload())
}
