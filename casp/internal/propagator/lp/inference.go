package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// A term is a column, or its negation, with a positive weight in an inequality,
// and the lower bound that it had when the inequality was made.
type term struct {
	column  int32
	negated bool
	weight  int64
	low     int64
	// rise is what that bound adds to the sum, beyond the root.
	rise int64
}

// A step is a bound that an inequality gave to one of its terms.
type step struct {
	// The inequality is terms[first:end], the lightest rise first.
	first, end, target int32
	// spare is how much the causes may be weakened.
	spare int64
}

// inferences draws exact conclusions from multipliers for the rows.
type inferences struct {
	r     *Relaxation
	coefs []int64
	// The counters tell how much of the two stacks backtracking has left.
	terms                []term
	steps                []step
	termsKept, stepsKept kernel.Counter
}

func newInferences(r *Relaxation) inferences {
	s := r.loader.S
	return inferences{r: r, coefs: make([]int64, len(r.columns)), termsKept: s.NewCounter(0), stepsKept: s.NewCounter(0)}
}

func (r *Relaxation) rootBounds(column int32) (lo, hi int64) {
	s, x := r.loader.S, &r.columns[column]
	switch {
	case !x.IsBoolean:
		return s.RootLower(x.View), s.RootUpper(x.View)
	case s.IsFixedAtRoot(x.Lit):
		return x.Bounds()
	}
	return x.Low, x.High
}

// combine adds up the rows into coefs, with the multipliers scaled as far as
// 64 bits allow and rounded. It returns the bound.
func (n *inferences) combine(multipliers []float64) (bound int64) {
	const room = 1 << 59
	clear(n.coefs)
	size := 0.0
	for i, y := range multipliers {
		size += math.Abs(y) * n.r.rows[i].magnitude
	}
	if !(size > 1e-12 && size < math.MaxFloat64) {
		return 0
	}
	for i, y := range multipliers {
		if factor := int64(y / size * room); factor != 0 {
			row := &n.r.rows[i]
			bound += factor * row.bound
			for _, e := range row.entries {
				n.coefs[e.column] += factor * e.coef
			}
			n.r.loader.S.Spend(int64(len(row.entries)))
		}
	}
	return bound
}

// infer propagates a combination of the rows, and returns false on a conflict.
func (n *inferences) infer(multipliers []float64) bool {
	s := n.r.loader.S
	slack := n.combine(multipliers)
	n.terms, n.steps = n.terms[:s.Count(n.termsKept)], n.steps[:s.Count(n.stepsKept)]
	first, widest := len(n.terms), int64(0)
	for j, coef := range n.coefs {
		if coef == 0 {
			continue
		}
		t := term{column: int32(j), negated: coef < 0, weight: max(coef, -coef)}
		low, high := t.orient(n.r.columns[j].Bounds())
		rootLow, _ := t.orient(n.r.rootBounds(t.column))
		t.low, t.rise = low, t.weight*(low-rootLow)
		slack, widest = slack-t.weight*low, max(widest, t.weight*(high-low))
		n.terms = append(n.terms, t)
	}
	if slack >= widest {
		return true
	}
	slices.SortFunc(n.terms[first:], func(a, b term) int { return cmp.Compare(a.rise, b.rise) })
	whole := step{first: int32(first), end: int32(len(n.terms)), target: -1, spare: -slack - 1}
	if slack < 0 {
		n.because(whole)
		return s.Fail()
	}
	for i := first; i < len(n.terms); i++ {
		t := &n.terms[i]
		if _, high := t.orient(n.r.columns[t.column].Bounds()); high-t.low > slack/t.weight {
			whole.target, whole.spare = int32(i), t.weight-1-slack%t.weight
			if !s.Establish(n.atLeast(t, t.low+slack/t.weight+1).Not(), n.record(whole)) {
				return false
			}
		}
	}
	return true
}

// record keeps a step for as long as it may have to be explained.
func (n *inferences) record(st step) kernel.Reason {
	s := n.r.loader.S
	if s.Level() == 0 {
		return s.Stored()
	}
	n.steps = append(n.steps, st)
	s.SetCount(n.termsKept, int64(st.end))
	s.SetCount(n.stepsKept, int64(len(n.steps)))
	return s.Lazy(int32(len(n.steps) - 1))
}

// orient turns the bounds of a column into those of the term.
func (t *term) orient(lo, hi int64) (low, high int64) {
	if t.negated {
		return -hi, -lo
	}
	return lo, hi
}

func (n *inferences) atLeast(t *term, v int64) kernel.Fact {
	if t.negated {
		return n.r.columns[t.column].Leq(-v)
	}
	return n.r.columns[t.column].Geq(v)
}

// Explain implements kernel.Explainer.
func (n *inferences) Explain(_ kernel.Explanation, payload int32) { n.because(n.steps[payload]) }

func (n *inferences) because(st step) {
	for i := st.first; i < st.end; i++ {
		switch t := &n.terms[i]; {
		case i == st.target:
		case t.rise <= st.spare:
			st.spare -= t.rise
		default:
			n.r.loader.S.BecauseFact(n.atLeast(t, t.low-st.spare/t.weight))
			st.spare %= t.weight
		}
	}
}
