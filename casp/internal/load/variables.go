package load

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

type bindingKind uint8

const (
	// unbound is a Boolean that has no literal yet, so that it can still become
	// another name for one that exists.
	unbound bindingKind = iota
	toLit
	toInt
	toConst
)

// A binding is what stands for a model's variable in the kernel.
type binding struct {
	kind bindingKind
	// id is a kernel.Lit or a kernel.Var.
	id int32
}

// declare makes the integers that the model has gained.
func (l *Loader) declare(constraints []model.Posted) {
	first := len(l.bindings)
	narrowed := l.narrowResults(constraints, model.Var(first))
	l.bindings = append(l.bindings, make([]binding, len(l.Model.Domains)-first)...)
	l.S.Reserve(len(l.bindings) - first)
	for v := first; v < len(l.bindings); v++ {
		d, b := l.Model.Domains[v], &l.bindings[v]
		switch {
		case d.Empty():
			l.S.AddClause()
			*b = binding{toLit, int32(kernel.False)}
		case d.Min() == d.Max() && d.Min() == 1:
			*b = binding{toLit, int32(kernel.True)}
		case d.Min() == d.Max() && d.Min() == 0:
			*b = binding{toLit, int32(kernel.False)}
		case d.Min() == d.Max():
			b.kind = toConst
		case d.Min() != 0 || d.Max() != 1:
			if narrower, ok := narrowed[model.Var(v)]; ok {
				d = narrower
			}
			x := l.S.NewInt(d)
			l.S.DefineInt(x, model.Var(v))
			*b = binding{toInt, int32(x)}
		}
	}
}

// narrowResults returns smaller domains for the new variables that are looked
// up in constant arrays. A hole made up front needs no literals and no clause.
func (l *Loader) narrowResults(constraints []model.Posted, first model.Var) map[model.Var]model.Domain {
	narrowed := map[model.Var]model.Domain{}
	var values []int64
	for k, p := range constraints {
		c, ok := p.Constraint.(model.Element)
		if !ok || p.If != model.True || c.Result.Var < first || c.Result.Coef != 1 || c.Result.Offset != 0 || l.Model.Domains[c.Index.Var].Empty() {
			continue
		}
		lo, hi, _ := l.Model.Bounds(c.Index)
		values = values[:0]
		for i := max(lo, 0); ok && i <= min(hi, int64(len(c.Array)-1)); i++ {
			ok = c.Array[i].Coef == 0
			values = append(values, c.Array[i].Offset)
		}
		if !ok {
			continue
		}
		x := c.Result.Var
		if narrowed[x] = l.Model.Domains[x].Intersect(model.Values(values...)); l.S.HasProof() {
			l.S.Proof().Restrict(x, l.Model.Domains[x], narrowed[x], l.Structure.Line(k))
		}
	}
	return narrowed
}

// IsBoolean reports whether v is a literal in the kernel, not an integer.
func (l *Loader) IsBoolean(v model.Var) bool { return l.bindings[v].kind <= toLit }

// IsBound reports whether the Boolean v has its literal yet.
func (l *Loader) IsBound(v model.Var) bool { return l.bindings[v].kind != unbound }

// Lit returns the kernel's literal for x, and makes it on first use.
func (l *Loader) Lit(x model.Lit) kernel.Lit {
	b := &l.bindings[x.Var()]
	if b.kind == unbound {
		*b = binding{toLit, int32(l.S.NewBool())}
		l.S.DefineBool(kernel.Lit(b.id), x.Var())
	}
	if x.Negated() {
		return kernel.Lit(b.id).Not()
	}
	return kernel.Lit(b.id)
}

// Lits is [Loader.Lit] for a list.
func (l *Loader) Lits(lits []model.Lit) []kernel.Lit {
	out := make([]kernel.Lit, len(lits))
	for i, x := range lits {
		out[i] = l.Lit(x)
	}
	return out
}

// Chosen returns the literal of a choice, and makes it if need be. It is for the root.
func (l *Loader) Chosen(c structure.Choice) kernel.Lit {
	switch x := l.Operand(c.X); {
	case !x.IsBoolean:
		return l.S.Equals(x.View, c.Value)
	case c.Value == x.High:
		return x.Lit
	case c.Value == x.Low:
		return x.Lit.Not()
	}
	return kernel.False
}

// Bind makes the Boolean v equivalent to lit: by name if it has no literal yet.
func (l *Loader) Bind(v model.Var, lit kernel.Lit) {
	if !l.IsBound(v) {
		if l.bindings[v] = (binding{toLit, int32(lit)}); l.S.HasProof() {
			l.S.Proof().Equal(v, l.S.StatedLit(lit), proof.Apply(l.S.Author()))
		}
		return
	}
	own := l.Lit(v.Lit())
	l.S.AddClause(own.Not(), lit)
	l.S.AddClause(own, lit.Not())
}

// View returns the kernel's view for x. For a Boolean that makes an integer,
// which sums and clauses do not need.
func (l *Loader) View(x model.View) kernel.View {
	if x.Coef == 0 {
		return kernel.Const(x.Offset)
	}
	base := l.integer(x.Var)
	if l.S.IsFixed(base) {
		return kernel.Const(x.Coef*l.S.Lower(base) + x.Offset)
	}
	if x.Coef < 0 {
		base, x.Coef = base.Neg(), -x.Coef
	}
	return kernel.View{Var: base.Var, Scale: x.Coef, Offset: x.Coef*base.Offset + x.Offset}
}

// Views is [Loader.View] for a list.
func (l *Loader) Views(views []model.View) []kernel.View {
	out := make([]kernel.View, len(views))
	for i, x := range views {
		out[i] = l.View(x)
	}
	return out
}

// integer returns v as a view of scale 1.
func (l *Loader) integer(v model.Var) kernel.View {
	switch b := l.bindings[v]; b.kind {
	case toInt:
		return kernel.Var(b.id).View()
	case toConst:
		return kernel.Const(l.Model.Domains[v].Min())
	}
	x, known := l.integers[v]
	if !known {
		x = l.S.IntOf(l.Lit(v.Lit()))
		l.integers[v] = x
	}
	return x
}

// Assignment returns the values of the model's variables in a snapshot. With floats, that
// must be of the latest solution.
func (l *Loader) Assignment(snap kernel.Snapshot) model.Assignment {
	values := make(model.Assignment, len(l.bindings))
	for v, b := range l.bindings {
		switch {
		case b.kind == toInt:
			values[v] = snap.Value(kernel.Var(b.id).View())
		case b.kind == toConst:
			values[v] = l.Model.Domains[v].Min()
		case snap.IsTrue(kernel.Lit(b.id)):
			values[v] = 1
		}
	}
	if l.Floats != nil {
		l.Floats.Rank(values)
	}
	return values
}
