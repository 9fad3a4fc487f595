package fznwrite

import (
	"math"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

func decimal(x float64) string {
	text := strconv.FormatFloat(x, 'g', -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return text
}

func (w *writer) declareFloat(r model.FloatRange, about Variable) string {
	if !math.IsInf(r.Lo, 0) && !math.IsInf(r.Hi, 0) {
		return w.declare(decimal(r.Lo)+".."+decimal(r.Hi), about)
	}
	name := w.declare("float", about)
	if !math.IsInf(r.Lo, 0) {
		w.call(model.True, false, "float_le", decimal(r.Lo), name)
	}
	if !math.IsInf(r.Hi, 0) {
		w.call(model.True, false, "float_le", name, decimal(r.Hi))
	}
	return name
}

func (w *writer) floatTerms(sum model.FloatSum) (coefs, vars []string) {
	for _, t := range sum.Floats {
		coefs, vars = append(coefs, decimal(t.Coef)), append(vars, w.floatNames[t.X])
	}
	for _, t := range sum.Ints {
		if t.X.Coef == 0 {
			w.floats[t.X] = decimal(float64(t.X.Offset))
		} else if w.floats[t.X] == "" {
			w.floats[t.X] = w.declare("float", Variable{})
			w.define(w.floats[t.X], "int2float", w.view(t.X), w.floats[t.X])
		}
		coefs, vars = append(coefs, decimal(t.Coef)), append(vars, w.floats[t.X])
	}
	return coefs, vars
}

func (w *writer) row(r model.Row) {
	coefs, vars := w.floatTerms(r.Sum)
	w.call(r.If, r.Iff, "float_lin_"+relations[r.Relation], array(coefs), array(vars), decimal(r.Bound))
}

// floatSum returns a new variable that equals it.
func (w *writer) floatSum(sum model.FloatSum) string {
	coefs, vars := w.floatTerms(sum)
	name := w.declare("float", Variable{Name: "objective", IsOutput: true})
	w.define(name, "float_lin_eq", array(append(coefs, "-1.0")), array(append(vars, name)), "0.0")
	return name
}
