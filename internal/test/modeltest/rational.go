package modeltest

import (
	"math"
	"math/big"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// LeastCost returns the least value of a sum over the floats of m, with its integers at a, in exact
// arithmetic. That is +Inf if there are no such floats, and -Inf if it is unbounded. No row may be
// strict, or a disequality, or an equivalence.
func LeastCost(m *model.Model, a model.Assignment, cost model.FloatSum) float64 {
	// Each float is the difference of two variables that are at least 0.
	row := func(sum model.FloatSum, bound float64) []*big.Rat {
		r := make([]*big.Rat, 2*len(m.Floats)+2)
		for j := range r {
			r[j] = new(big.Rat)
		}
		for _, t := range sum.Floats {
			r[2*t.X].Add(r[2*t.X], exactly(t.Coef))
			r[2*t.X+1].Neg(r[2*t.X])
		}
		rest := r[len(r)-1].Set(exactly(bound))
		for _, t := range sum.Ints {
			rest.Sub(rest, new(big.Rat).Mul(exactly(t.Coef), big.NewRat(a.Value(t.X), 1)))
		}
		return r
	}
	d := dictionary{}
	atMost := func(sum model.FloatSum, bound float64) {
		if !math.IsInf(bound, 1) {
			d.rows = append(d.rows, row(sum, bound))
		}
	}
	for x, r := range m.Floats {
		own := model.FloatSum{Floats: []model.FloatTerm{{Coef: 1, X: model.Float(x)}}}
		atMost(own, r.Hi)
		atMost(own.Neg(), -r.Lo)
	}
	for _, r := range m.Rows {
		if a.IsTrue(r.If) {
			if atMost(r.Sum, r.Bound); r.Relation == model.Equal {
				atMost(r.Sum.Neg(), -r.Bound)
			}
		}
	}
	return d.minimize(row(cost, 0), row(model.FloatSum{}, 0))
}

func exactly(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// A dictionary is the simplex method of the textbooks. A row has a coefficient for each nonbasic
// variable, and then the value of its basic one. The last two rows are costs.
type dictionary struct {
	rows            [][]*big.Rat
	basic, nonbasic []int
}

func (d *dictionary) minimize(cost, empty []*big.Rat) float64 {
	// The last variable loosens every row, and a first phase drives it to 0.
	m, loose, worst := len(d.rows), len(cost)-2, 0
	for j := range loose + 1 {
		d.nonbasic = append(d.nonbasic, j)
	}
	for i, r := range d.rows {
		d.basic = append(d.basic, loose+1+i)
		if r[loose].SetInt64(-1); r[loose+1].Cmp(d.rows[worst][loose+1]) < 0 {
			worst = i
		}
	}
	empty[loose].SetInt64(1)
	d.rows = append(d.rows, cost, empty)
	if m > 0 && d.rows[worst][loose+1].Sign() < 0 {
		d.pivot(worst, loose)
		if d.descend(m+1, func(int) bool { return true }); empty[loose+1].Sign() != 0 {
			return math.Inf(1)
		}
	}
	if !d.descend(m, func(j int) bool { return empty[j].Sign() == 0 }) {
		return math.Inf(-1)
	}
	value, _ := cost[loose+1].Float64()
	return -value
}

// descend pivots by Bland's rule, and reports whether the cost in a row has a least value.
func (d *dictionary) descend(cost int, mayEnter func(j int) bool) bool {
	last := len(d.nonbasic)
	for {
		q, p := -1, -1
		for j, v := range d.nonbasic {
			if d.rows[cost][j].Sign() < 0 && mayEnter(j) && (q < 0 || v < d.nonbasic[q]) {
				q = j
			}
		}
		if q < 0 {
			return true
		}
		var least *big.Rat
		for i, v := range d.basic {
			if d.rows[i][q].Sign() > 0 {
				if ratio := new(big.Rat).Quo(d.rows[i][last], d.rows[i][q]); p < 0 || ratio.Cmp(least) < 0 || ratio.Cmp(least) == 0 && v < d.basic[p] {
					p, least = i, ratio
				}
			}
		}
		if p < 0 {
			return false
		}
		d.pivot(p, q)
	}
}

func (d *dictionary) pivot(p, q int) {
	own, inverse := d.rows[p], new(big.Rat).Inv(d.rows[p][q])
	own[q].SetInt64(1)
	for _, x := range own {
		x.Mul(x, inverse)
	}
	for _, r := range slices.Concat(d.rows[:p], d.rows[p+1:]) {
		factor := new(big.Rat).Set(r[q])
		r[q].SetInt64(0)
		for j := 0; j < len(r) && factor.Sign() != 0; j++ {
			r[j].Sub(r[j], new(big.Rat).Mul(factor, own[j]))
		}
	}
	d.basic[p], d.nonbasic[q] = d.nonbasic[q], d.basic[p]
}
