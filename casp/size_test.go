package casp_test

import (
	"context"
	"errors"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

func newViews(m *model.Model, n int, lo, hi int64) []model.View {
	views := make([]model.View, n)
	for i := range views {
		views[i] = m.NewInt(model.Interval(lo, hi)).View()
	}
	return views
}

func squares(m *model.Model, n int, side func() model.View) model.NoOverlap {
	boxes := make([]model.Box, n)
	for i := range boxes {
		boxes[i] = model.Box{Origin: newViews(m, 2, 0, 400), Size: []model.View{side(), side()}}
	}
	return model.NoOverlap{Boxes: boxes}
}

func TestLargeGlobalsTakeFewLiterals(t *testing.T) {
	const n = 3000
	for name, draw := range map[string]func(*model.Model) model.Constraint{
		"distinct": func(m *model.Model) model.Constraint { return model.Distinct{Views: newViews(m, n, 1, n)} },
		"circuit":  func(m *model.Model) model.Constraint { return model.Circuit{Next: newViews(m, n, 0, n-1)} },
		"inverse": func(m *model.Model) model.Constraint {
			return model.Inverse{Forward: newViews(m, n, 0, n-1), Backward: newViews(m, n, 0, n-1)}
		},
		"regular": func(m *model.Model) model.Constraint {
			const states, symbols = 20, 10
			c := model.Regular{Views: newViews(m, n, 0, symbols-1), Accepting: slices.Repeat([]bool{true}, states), Next: make([][]int, states)}
			for i := range states * symbols {
				c.Next[i/symbols] = append(c.Next[i/symbols], i*i%41%(states+1)-1)
			}
			return c
		},
		"boxes": func(m *model.Model) model.Constraint {
			return squares(m, n, func() model.View { return model.Const(5) })
		},
	} {
		m := model.New()
		m.Add(draw(m))
		solver := casp.New(m, casp.DefaultOptions())
		result, err := solver.Solve(t.Context(), casp.Query{}, func(casp.Solution) bool { return true })
		if booleans := solver.Statistics().Booleans; err != nil || result.Solutions != 1 || booleans > 40*n {
			t.Errorf("%s: got %+v and %v, with %d Booleans", name, result, err, booleans)
		}
	}
}

func TestWhatCannotFitIsRefusedByName(t *testing.T) {
	for want, draw := range map[string]func(*model.Model) model.Constraint{
		"pairs of boxes": func(m *model.Model) model.Constraint {
			return squares(m, 5000, func() model.View { return newViews(m, 1, -1, 5)[0] })
		},
		"pairs of vast tasks": func(m *model.Model) model.Constraint {
			c := model.Cumulative{Capacity: model.Const(1 << 61)}
			for _, start := range newViews(m, 5000, 0, 1<<20) {
				c.Tasks = append(c.Tasks, model.Task{Start: start, Duration: model.Const(2), Demand: model.Const(1 << 60)})
			}
			return c
		},
		"transitions": func(m *model.Model) model.Constraint {
			const states = 1000
			c := model.Regular{Views: newViews(m, 10*states, 0, 1), Accepting: slices.Repeat([]bool{true}, states)}
			for state := range states {
				c.Next = append(c.Next, []int{state, (state + 1) % states})
			}
			return c
		},
	} {
		m := model.New()
		m.Add(draw(m))
		_, err := casp.New(m, casp.DefaultOptions()).Solve(t.Context(), casp.Query{}, func(casp.Solution) bool { return true })
		if err == nil || !strings.Contains(err.Error(), m.Describe(0)+": it is too large") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal for its %s", err, want)
		}
	}
}

func TestMemoryLimitEndsAQuery(t *testing.T) {
	m, options := model.New(), casp.DefaultOptions()
	newViews(m, 64, 0, 1)
	options.MemoryLimit = 10 << 20
	debug.FreeOSMemory()
	var kept []casp.Solution
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	defer cancel()
	result, err := casp.New(m, options).Solve(ctx, casp.Query{Mode: casp.All}, func(s casp.Solution) bool {
		kept = append(kept, s)
		return true
	})
	if !errors.Is(err, casp.ErrMemoryLimit) || result.Exhausted {
		t.Errorf("got %+v and %v", result, err)
	}
}
