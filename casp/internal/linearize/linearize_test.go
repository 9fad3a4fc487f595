package linearize_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/linearize"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// knapsack has weights and profits of up to so many bits. Its objective is a sum,
// a variable that equals one, or a variable that is a third of one, rounded up.
func knapsack(g *modeltest.Generator, items, bits int) (m *model.Model, complete func(model.Assignment)) {
	m = model.New()
	var weights, costs []model.View
	capacity := int64(0)
	for range items {
		x, weight := m.NewInt(model.Interval(0, g.Between(1, 2))), g.Between(1, 1<<bits)
		weights, costs = append(weights, x.Times(weight)), append(costs, x.Times(g.Between(-1<<bits, 1<<bits/4)))
		capacity += weight / 2
	}
	m.Add(model.Linear{Terms: weights, Bound: capacity})
	divisor := int64(g.IntN(3))
	if divisor == 0 {
		m.Minimize(0, costs...)
		return m, func(model.Assignment) {}
	}
	total, relation := m.NewInt(model.Interval(-1<<60, 1<<60)), model.Equal
	if divisor > 1 {
		divisor, relation = 3, model.AtMost
	}
	m.Add(model.Linear{Terms: append(slices.Clone(costs), total.Times(-divisor)), Relation: relation})
	m.Minimize(0, total.View())
	return m, func(a model.Assignment) {
		sum := model.Objective{Terms: costs}.Cost(a)
		if a[total] = sum / divisor; a[total]*divisor < sum {
			a[total]++
		}
	}
}

// sumAt returns that of terms under the bounds of a kernel that has fixed their columns.
func sumAt(s *kernel.Solver, p *lp.Program, terms []cut.Term) (sum int64) {
	for _, t := range terms {
		lo, _ := p.Columns[t.Column].Bounds(&s.State)
		sum += t.Coef * lo
	}
	return sum
}

func TestWideSumsAreKeptAndHold(t *testing.T) {
	const items = 6
	for seed, end := modeltest.Seeds(300); seed < end; seed++ {
		g := modeltest.New(seed, 1)
		bits := []int{10, 39, 45, 51, 55}[seed%5]
		m, complete := knapsack(g, items, bits)
		l := load.New(structure.Of(m), load.DefaultSettings())
		if err := l.Load(t.Context()); err != nil || l.S.Propagate() != kernel.Fixpoint {
			t.Fatalf("seed %d: it does not load: %v", seed, err)
		}
		p, _ := linearize.Program(l, &l.Objectives[0])
		o := p.Objective
		if o.Total != l.Objectives[0].Total || len(o.Costs) == 0 && bits > 10 {
			t.Fatalf("seed %d: the objective is lost: %+v", seed, o)
		}
		for range 30 {
			a := make(model.Assignment, len(m.Domains))
			a[0] = 1
			for v := 1; v <= items; v++ {
				a[v] = g.Between(0, 1) * m.Domains[v].Max()
			}
			if complete(a); m.Check(a) != nil {
				continue
			}
			var facts []kernel.Fact
			for v, value := range a {
				x := l.Operand(model.Var(v).View())
				facts = append(facts, x.Geq(value), x.Leq(value))
			}
			if !l.S.Suppose(facts...) {
				t.Fatalf("seed %d: the kernel rejects %v", seed, a)
			}
			for _, row := range p.Rows {
				if sum := sumAt(l.S, p, row.Terms); sum > row.Bound || row.Equation && sum != row.Bound {
					t.Fatalf("seed %d: %+v cuts off %v", seed, row, a)
				}
			}
			least := new(big.Int).Mul(big.NewInt(o.Step), big.NewInt(sumAt(l.S, p, o.Costs)))
			loss := m.Levels()[0].Cost(a) - least.Add(least, big.NewInt(o.Offset)).Int64()
			if loss < 0 || bits > 10 && loss > 1<<(bits-25) {
				t.Fatalf("seed %d: the costs %+v are %d below the objective at %v", seed, o, loss, a)
			}
			l.S.Backtrack(0)
		}
	}
}

func TestObjectiveWithoutCostsBoundsOnlyWhatIsKnown(t *testing.T) {
	m := model.New()
	x, y := m.NewInt(model.Interval(1, 1<<25)), m.NewInt(model.Interval(1, 1<<25))
	area := m.NewInt(model.Interval(0, 1<<50))
	m.Add(model.Product{X: x.View(), Y: y.View(), Result: area.View()})
	m.Minimize(0, area.Times(-1))
	l := load.New(structure.Of(m), load.DefaultSettings())
	if err := l.Load(t.Context()); err != nil || l.S.Propagate() != kernel.Fixpoint {
		t.Fatalf("it does not load: %v", err)
	}
	p, whole := linearize.Program(l, &l.Objectives[0])
	if o := p.Objective; whole || len(o.Costs) > 0 || o.Offset != -1<<50 || o.Total != l.Objectives[0].Total {
		t.Errorf("got %+v, whole: %v", o, whole)
	}
}
