package casp

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// A walk delivers a run of solutions. After the first, it restores, checks and
// prices only what differs.
type walk struct {
	*answer
	restorer *presolve.Restorer
	checker  *model.Checker
	sums     []int64
	// prices has what each variable adds to the costs, for each unit of its value.
	prices map[model.Var][]price
}

type price struct {
	level int
	coef  int64
}

// visit is a [portfolio.Report].
func (w *walk) visit(values model.Assignment, changed []model.Var) bool {
	var err error
	if w.checker == nil {
		err = w.start(values)
	} else {
		w.restorer.Update(values, changed, w.set)
		err = w.checker.Check(w.ctx)
	}
	if !w.checked(err) {
		return false
	}
	if values = w.checker.Values(); !w.query.ReuseValues {
		values = slices.Clone(values)
	}
	return w.deliver(values, w.sums, w.teamFloats())
}

func (w *walk) start(values model.Assignment) (err error) {
	restored := w.presolved.restore(values)
	w.restorer, w.sums, w.prices = w.presolved.NewRestorer(values), w.costsOf(restored), map[model.Var][]price{}
	for i, level := range w.levels {
		for _, x := range level.Terms {
			w.prices[x.Var] = append(w.prices[x.Var], price{i, x.Coef})
		}
	}
	w.checker, err = model.NewChecker(w.ctx, w.presolved.integers, restored)
	return err
}

func (w *walk) set(v model.Var, value int64) {
	// A sum may wrap around on the way, but each cost fits in the end.
	for _, p := range w.prices[v] {
		w.sums[p.level] += p.coef * (value - w.checker.Values()[v])
	}
	w.checker.Set(v, value)
}
