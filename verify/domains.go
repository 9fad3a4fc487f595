package verify

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
	"sort"
)

// domains has the values that each variable may take: at the root, less what the present step has assumed.
type domains struct {
	variables []variable
	// magnitudes bound the size of each variable's values at the root.
	magnitudes []int64
	trail      []change
	// indicators has the Boolean that stands for a fact.
	indicators map[proof.Fact]model.Var
	// aliases counts the variables that views have replaced.
	aliases int32
}

// A variable can take both its bounds.
type variable struct {
	lo, hi int64
	*detail
}

// A detail is what few variables have.
type detail struct {
	// base, unless nil, has the holes of the root, and holes are those that were assumed, in order and apart.
	base  model.Domain
	holes []model.Range
	// parts hold whenever the variable is 1.
	parts []proof.Fact
	// A variable that is replaced is a view of another, or the indicator of a fact.
	isAlias, isIndicator bool
	alias                model.View
	meaning              proof.Fact
}

// A change has the bounds that a variable had, or else the place of a hole that it got, as lo.
type change struct {
	x      model.Var
	isHole bool
	lo, hi int64
}

type truth int8

const (
	isFalse truth = iota - 1
	isOpen
	isTrue
)

func (d *domains) newVariable(values model.Domain) model.Var {
	d.variables = append(d.variables, variable{lo: values.Min(), hi: values.Max()})
	d.magnitudes = append(d.magnitudes, max(-values.Min(), values.Max(), 1))
	x := model.Var(len(d.variables) - 1)
	if len(values) > 1 {
		d.detailOf(x).base = values
	}
	return x
}

func (d *domains) detailOf(x model.Var) *detail {
	if d.variables[x].detail == nil {
		d.variables[x].detail = new(detail)
	}
	return d.variables[x].detail
}

// indicator returns the Boolean that is 1 just if f holds.
func (d *domains) indicator(f proof.Fact) model.Var {
	f = d.resolve(f)
	x, known := d.indicators[f]
	if !known {
		x = d.newVariable(model.Interval(0, 1))
		d.variables[x].detail, d.indicators[f] = &detail{isIndicator: true, meaning: f}, x
	}
	return x
}

// resolve restates f over a variable that has not been replaced.
func (d *domains) resolve(f proof.Fact) proof.Fact {
	for own := d.variables[f.Var].detail; own != nil && (own.isAlias || own.isIndicator); own = d.variables[f.Var].detail {
		if own.isAlias {
			f = f.Of(own.alias)
		} else {
			f = f.OfIndicator(own.meaning)
		}
	}
	return f
}

// View implements [model.Substitution]. A view that would overflow keeps its variable, with the domain that it had.
func (d *domains) View(x model.View) model.View {
	for own := d.variables[x.Var].detail; own != nil && own.isAlias; own = d.variables[x.Var].detail {
		var a arithmetic
		next := model.View{Var: own.alias.Var, Coef: a.mul(x.Coef, own.alias.Coef), Offset: a.add(a.mul(x.Coef, own.alias.Offset), x.Offset)}
		if a.overflows {
			break
		}
		x = next
	}
	return x
}

// Lit implements [model.Substitution].
func (d *domains) Lit(l model.Lit) model.Lit {
	x := d.View(l.View())
	for _, same := range [...]model.Lit{x.Var.Lit(), x.Var.Lit().Not()} {
		if x == same.View() {
			return same
		}
	}
	return l
}

// An arithmetic notices a result beyond ±[proof.Infinity].
type arithmetic struct{ overflows bool }

func (a *arithmetic) note(result int64, fits bool) int64 {
	a.overflows = a.overflows || !fits || result < -proof.Infinity
	return result
}

func (a *arithmetic) add(x, y int64) int64 { return a.note(exact.Add(x, y)) }
func (a *arithmetic) mul(x, y int64) int64 { return a.note(exact.Mul(x, y)) }

func (d *domains) bounds(x model.Var) (lo, hi int64) {
	v := &d.variables[x]
	if v.detail == nil || !v.isIndicator {
		return v.lo, v.hi
	}
	t := int64(d.truth(v.meaning))
	return max(t, 0), min(t+1, 1)
}

// span returns the bounds of a view whose values fit.
func (d *domains) span(x model.View) (lo, hi int64) {
	lo, hi = d.bounds(x.Var)
	if x.Coef < 0 {
		lo, hi = hi, lo
	}
	return x.Coef*lo + x.Offset, x.Coef*hi + x.Offset
}

func (d *domains) lower(x model.View) int64 { lo, _ := d.span(x); return lo }
func (d *domains) upper(x model.View) int64 { _, hi := d.span(x); return hi }

func (d *domains) isFixed(x model.View) bool {
	lo, hi := d.bounds(x.Var)
	return lo == hi || x.Coef == 0
}

// next returns the least value of x from v on, or one above its upper bound.
func (d *domains) next(x model.Var, v int64) int64 { return d.nextUpTo(x, v, proof.Infinity) }

// nextUpTo may stop at any number beyond a limit.
func (d *domains) nextUpTo(x model.Var, v, limit int64) int64 {
	lo, hi := d.bounds(x)
	if v <= lo {
		return lo
	}
	for own := d.variables[x].detail; own != nil && v < hi && v <= limit; {
		if own.base != nil {
			v, _ = own.base.Ceil(v)
		}
		hole, ok := own.holeAt(v)
		if !ok {
			break
		}
		v = hole.Hi + 1
	}
	return min(v, hi+1)
}

// previous returns the greatest value of x up to v, or one below its lower bound.
func (d *domains) previous(x model.Var, v int64) int64 {
	lo, hi := d.bounds(x)
	if v >= hi {
		return hi
	}
	for own := d.variables[x].detail; own != nil && v > lo; {
		if own.base != nil {
			v, _ = own.base.Floor(v)
		}
		hole, ok := own.holeAt(v)
		if !ok {
			break
		}
		v = hole.Lo - 1
	}
	return max(v, lo-1)
}

// holeFrom returns the place of the first hole that does not end before v.
func (own *detail) holeFrom(v int64) int {
	return sort.Search(len(own.holes), func(i int) bool { return own.holes[i].Hi >= v })
}

func (own *detail) holeAt(v int64) (model.Range, bool) {
	if i := own.holeFrom(v); i < len(own.holes) && own.holes[i].Lo <= v {
		return own.holes[i], true
	}
	return model.Range{}, false
}

// pierce adds holes for the values from lo to hi that are in none yet.
func (d *domains) pierce(x model.Var, lo, hi int64) {
	own := d.detailOf(x)
	for i := own.holeFrom(lo); lo <= hi; i++ {
		if i == len(own.holes) || own.holes[i].Lo > lo {
			hole := model.Range{Lo: lo, Hi: hi}
			if i < len(own.holes) {
				hole.Hi = min(hi, own.holes[i].Lo-1)
			}
			own.holes, d.trail = slices.Insert(own.holes, i, hole), append(d.trail, change{x: x, isHole: true, lo: int64(i)})
		}
		lo = own.holes[i].Hi + 1
	}
}

// values yields those that a view can take.
func (d *domains) values(x model.View) func(yield func(int64) bool) {
	return func(yield func(int64) bool) {
		v, hi := d.bounds(x.Var)
		for v <= hi && yield(x.Coef*v+x.Offset) && x.Coef != 0 {
			v = d.next(x.Var, v+1)
		}
	}
}

func (d *domains) truth(f proof.Fact) truth {
	v := &d.variables[f.Var]
	if v.detail != nil {
		f = d.resolve(f)
		v = &d.variables[f.Var]
	}
	t := isOpen
	switch {
	case f.Lo <= v.lo && v.hi <= f.Hi:
		t = isTrue
	case f.Lo > v.hi || f.Hi < v.lo || f.Lo > f.Hi || v.detail != nil && f.Hi < v.hi && d.nextUpTo(f.Var, f.Lo, f.Hi) > f.Hi:
		t = isFalse
	}
	if f.Out {
		return -t
	}
	return t
}

func (d *domains) value(l model.Lit) truth { return d.truth(proof.Holds(l)) }

// has reports whether a view can take a value.
func (d *domains) has(x model.View, v int64) bool {
	if lo, hi := d.span(x); v <= lo || v >= hi {
		return v == lo || v == hi
	}
	return d.truth(proof.Within(x, v, v)) != isFalse
}

// assume makes f true, and reports false if it cannot be.
func (d *domains) assume(f proof.Fact) bool {
	if t := d.truth(f); t != isOpen {
		return t == isTrue
	}
	f = d.resolve(f)
	v := &d.variables[f.Var]
	lo, hi := v.lo, v.hi
	switch {
	case !f.Out:
		lo, hi = d.next(f.Var, f.Lo), d.previous(f.Var, f.Hi)
	case f.Lo <= lo:
		lo = d.next(f.Var, f.Hi+1)
	case f.Hi >= hi:
		hi = d.previous(f.Var, f.Lo-1)
	default:
		d.pierce(f.Var, f.Lo, f.Hi)
		return true
	}
	d.trail = append(d.trail, change{x: f.Var, lo: v.lo, hi: v.hi})
	v.lo, v.hi = lo, hi
	return v.detail == nil || lo != 1 || d.assumeAll(v.parts)
}

func (d *domains) assumeAll(facts []proof.Fact) bool {
	for _, f := range facts {
		if !d.assume(f) {
			return false
		}
	}
	return true
}

// undo takes back all changes but the first so many.
func (d *domains) undo(kept int) {
	for _, c := range slices.Backward(d.trail[kept:]) {
		if v := &d.variables[c.x]; c.isHole {
			v.holes = slices.Delete(v.holes, int(c.lo), int(c.lo)+1)
		} else {
			v.lo, v.hi = c.lo, c.hi
		}
	}
	d.trail = d.trail[:kept]
}

// commit makes the changes those of the root.
func (d *domains) commit() {
	for _, c := range d.trail {
		v := &d.variables[c.x]
		if d.magnitudes[c.x] = max(-v.lo, v.hi, 1); c.isHole && v.holes != nil {
			v.base, v.holes = d.rootDomain(c.x).Intersect(model.Union(v.holes...).Complement()), nil
		}
	}
	d.trail = d.trail[:0]
}

func (d *domains) rootDomain(x model.Var) model.Domain {
	values := model.Interval(d.bounds(x))
	if own := d.variables[x].detail; own != nil && own.base != nil {
		return values.Intersect(own.base)
	}
	return values
}
