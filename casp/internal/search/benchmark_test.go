package search_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
)

func loaded(tb testing.TB, m *model.Model) *search.Searcher {
	tb.Helper()
	r := search.New(load.New(structure.Of(m), load.DefaultSettings()), 0)
	if err := r.Load(tb.Context()); err != nil {
		tb.Fatal(err)
	}
	return r
}

// overbooked returns tasks that must not overlap and cannot all fit. Without a
// global constraint that takes very many conflicts to prove.
func overbooked(tasks int) *model.Model {
	m := model.New()
	length := func(i int) int64 { return int64(10 + i) }
	horizon := int64(-1)
	for i := range tasks {
		horizon += length(i)
	}
	// It keeps the pairs from being taken for a machine.
	excuse := m.NewBool()
	m.Add(model.Clause{Lits: []model.Lit{excuse.Not()}})
	starts := make([]model.Var, tasks)
	for i := range starts {
		starts[i] = m.NewInt(model.Interval(0, horizon-length(i)))
		for j := range i {
			first, second := m.NewBool(), m.NewBool()
			m.Add(model.Clause{Lits: []model.Lit{first, second, excuse}})
			m.Imply(first, model.Linear{Terms: []model.View{starts[i].View(), starts[j].Times(-1)}, Bound: -length(i)})
			m.Imply(second, model.Linear{Terms: []model.View{starts[j].View(), starts[i].Times(-1)}, Bound: -length(j)})
		}
	}
	var terms []model.View
	for _, start := range starts {
		terms = append(terms, start.View())
	}
	m.Add(model.Linear{Terms: terms, Bound: horizon * int64(tasks) * 2 / 3})
	return m
}

// warm brings a search to its steady state, and returns a function that takes it
// so many conflicts further.
func warm(tb testing.TB) (advance func(conflicts int64)) {
	r, schedule := loaded(tb, overbooked(20)), search.Dynamic()
	advance = func(conflicts int64) {
		if r.Dive(search.Plan{Schedule: schedule, Conflicts: conflicts}) != search.Paused {
			tb.Fatal("the search ended")
		}
	}
	advance(10_000)
	return advance
}

func BenchmarkConflict(b *testing.B) {
	advance := warm(b)
	b.ReportAllocs()
	b.ResetTimer()
	advance(int64(b.N))
}

// Only the doubling of a list allocates, which gets ever rarer.
func TestConflictsAllocateNothing(t *testing.T) {
	const conflicts = 5000
	advance := warm(t)
	if allocations := testing.AllocsPerRun(1, func() { advance(conflicts) }); allocations > conflicts/100 {
		t.Errorf("%.0f allocations in %d conflicts", allocations, conflicts)
	}
}

func chain(bits int) *model.Model {
	m := model.New()
	previous := model.Const(0)
	for range 100 {
		x := m.NewInt(model.Interval(0, 1<<bits)).View()
		m.Add(model.Linear{Terms: []model.View{previous, x.Neg()}, Bound: -1 << (bits - 11)})
		previous = x
	}
	return m
}

func solveChain(tb testing.TB, m *model.Model) {
	if loaded(tb, m).Dive(search.Plan{}) != search.Found {
		tb.Fatal("no solution")
	}
}

func BenchmarkWideVariables(b *testing.B) {
	for _, bits := range []int{20, 40} {
		b.Run(fmt.Sprintf("2^%d", bits), func(b *testing.B) {
			m := chain(bits)
			b.ReportAllocs()
			for b.Loop() {
				solveChain(b, m)
			}
		})
	}
}

func TestWidthCostsNoMemory(t *testing.T) {
	allocated := func(bits int) uint64 {
		var before, after runtime.MemStats
		m := chain(bits)
		runtime.ReadMemStats(&before)
		solveChain(t, m)
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if narrow, wide := allocated(20), allocated(40); wide > narrow+narrow/100 {
		t.Errorf("%d bytes for 2^40 values, %d for 2^20", wide, narrow)
	}
}
