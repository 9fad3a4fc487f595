package stable_test

import (
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// A program is drawn in steps. A step defines some of the inputs that are left,
// so that loops, head cycles and recursive sums can close across steps.
type program struct {
	*modeltest.Generator
	inputs []model.Var
}

const variables = 9

func (p *program) literal() model.Lit {
	l := model.Var(1 + p.IntN(variables)).Lit()
	if p.OneIn(4) {
		return l.Not()
	}
	return l
}

func (p *program) rule(heads []model.Var) model.Rule {
	r := model.Rule{Choice: p.OneIn(4), Body: []model.Lit{}}
	for range []int{1, 1, 1, 1, 2, 2, 3, 8}[p.IntN(8)] {
		r.Head = append(r.Head, heads[p.IntN(len(heads))])
	}
	for range p.IntN(3) + p.IntN(2) {
		r.Body = append(r.Body, p.literal())
	}
	if len(r.Body) > 0 && p.OneIn(12) {
		r.Head = nil
	}
	if p.OneIn(4) {
		r.Weights, r.Bound = []int64{}, p.Between(1, 4)
		for range r.Body {
			r.Weights = append(r.Weights, p.Between(1, 3))
		}
	}
	return r
}

// selection gives an atom bodies of which most exclude each other.
func (p *program) selection(head model.Var) {
	var selectors []model.Lit
	for range 3 + p.IntN(2) {
		selector := p.literal()
		for _, other := range selectors {
			if !p.OneIn(12) {
				p.Model.Rules = append(p.Model.Rules, model.Rule{Body: []model.Lit{selector, other}})
			}
		}
		selectors = append(selectors, selector)
		body := []model.Lit{selector, p.literal(), p.literal()}[:2+p.IntN(2)]
		p.Model.Rules = append(p.Model.Rules, model.Rule{Head: []model.Var{head}, Choice: p.OneIn(6), Body: body})
	}
}

func (p *program) step() {
	count := 1 + p.IntN(len(p.inputs))
	heads := p.inputs[:count]
	p.inputs, p.Model.Atoms = p.inputs[count:], append(p.Model.Atoms, heads...)
	if p.OneIn(2) {
		p.selection(heads[0])
		if heads = heads[1:]; len(heads) == 0 {
			return
		}
	}
	for range count + p.IntN(2*count) {
		p.Model.Rules = append(p.Model.Rules, p.rule(heads))
	}
}

func TestGrowingProgramsHaveTheirStableModels(t *testing.T) {
	for seed, end := modeltest.Seeds(800); seed < end; seed++ {
		p := &program{Generator: modeltest.New(seed, 1)}
		for range variables {
			p.inputs = append(p.inputs, p.Model.NewBool().Var())
		}
		options := casp.DefaultOptions()
		options.Incremental, options.Probing = !p.OneIn(3), p.OneIn(2)
		solver := casp.New(p.Model, options)
		for len(p.inputs) > 0 {
			p.step()
			var got []model.Assignment
			_, err := solver.Solve(t.Context(), casp.Query{Mode: casp.All}, func(s casp.Solution) bool {
				got = append(got, s.Values)
				return true
			})
			slices.SortFunc(got, slices.Compare)
			if want := modeltest.Solutions(p.Model); err != nil || !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("seed %d: %d models and %v, want %d for\n%s", seed, len(got), err, len(want), modeltest.Describe(p.Model))
			}
		}
	}
}
