package mixed

import (
	"math"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/model"
)

// stateOverIntegers gives the model a row without floats, if some multiple of it has whole coefficients.
func (p *presolver) stateOverIntegers(r *Row) bool {
	const largest = 1 << 52
	factor, ok := wholeMultiple(r.Terms)
	bound := r.Bound.Value()
	if !ok || math.Abs(bound*factor) > largest {
		return false
	}
	// Two sides count as equal within blur.
	blur, sum := mir.Noise*r.Size, model.Linear{Relation: r.Relation}
	for _, t := range r.Terms {
		coef := math.Round(t.Coef * factor)
		if miss := math.Abs(math.FMA(t.Coef, factor, -coef)) / factor; miss > 0 {
			blur += 2 * miss * max(-p.space.Lo[t.Column], p.space.Hi[t.Column])
		}
		sum.Terms = append(sum.Terms, model.Var(t.Column-p.space.Floats).Times(int64(coef)))
	}
	if len(r.Terms) == 0 && r.Relation != model.Below {
		blur += p.Program.Tolerance / 10
	} else if len(r.Terms) > 0 && !(blur < min(p.Program.Tolerance/2, 0.1/factor)) {
		return false
	}
	switch nearest := math.Round(bound * factor); {
	case len(r.Terms) == 0 && math.Abs(bound) <= blur, len(r.Terms) > 0 && math.Abs(nearest/factor-bound) <= blur:
		if len(r.Terms) > 0 {
			sum.Bound = int64(nearest)
		}
		if r.Relation == model.Below {
			sum.Bound--
		}
	case r.Relation == model.Equal:
		sum = model.Linear{Bound: -1}
	default:
		sum.Bound = int64(math.Floor(bound * factor))
	}
	if sum.Relation == model.Below {
		sum.Relation = model.AtMost
	}
	p.Model.Imply(r.If, sum)
	return true
}

// wholeMultiple returns a small factor that makes each coefficient an integer, up to rounding.
func wholeMultiple(terms []mir.Term) (factor float64, ok bool) {
	const longest, largest = 1e12, 1 << 40
	factor = 1
	for _, t := range terms {
		x := t.Coef * factor
		_, divisor, ok := exact.Fraction(x, mir.Noise*math.Abs(x), longest)
		if factor *= float64(divisor); !ok || factor > largest {
			return 0, false
		}
	}
	for _, t := range terms {
		if math.Abs(t.Coef*factor) > largest {
			return 0, false
		}
	}
	return factor, true
}
