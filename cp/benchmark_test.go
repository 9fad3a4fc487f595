package cp_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/cp"
)

// month returns four weeks of three shifts for 24 nurses, with wishes, and who works on which day.
func month() (m *cp.Model, works [][]cp.Bool) {
	const nurses, days = 24, 28
	m, random := cp.NewModel(), rand.New(rand.NewPCG(1, 0))
	shift := m.IntMatrix("shift", nurses, days, 0, 3)
	var cost cp.Int
	for n, row := range shift {
		works = append(works, nil)
		for d, x := range row {
			if works[n] = append(works[n], cp.Ne(x, 0)); d > 0 {
				m.Add(cp.Ge(x, row[d-1])).OnlyIf(works[n][d]).Named("rotation", n, d)
			}
			if d >= 5 {
				m.Add(cp.And(works[n][d-5:]...).Not()).Named("rest", n, d)
			}
			if random.IntN(2) == 0 {
				cost = cp.Add(cost, cp.Mul(1+random.IntN(5), cp.Ne(x, random.IntN(4))))
			}
		}
		m.Add(cp.Le(cp.Sum(works[n]...), 18)).Named("contract", n)
	}
	for d := range days {
		for kind, need := range []int{5, 5, 4} {
			var staff []cp.Bool
			for _, x := range cp.Column(shift, d) {
				staff = append(staff, cp.Eq(x, kind+1))
			}
			m.Add(cp.Ge(cp.Sum(staff...), need)).Named("cover", d, kind)
		}
	}
	m.Minimize(cost)
	return m, works
}

// BenchmarkSickDay has a nurse who is on duty fall sick, and proves the new optimum: again, and afresh.
func BenchmarkSickDay(b *testing.B) {
	b.Run("default", func(b *testing.B) { sickDays(b, false) })
	b.Run("incremental", func(b *testing.B) { sickDays(b, true) })
}

func sickDays(b *testing.B, isIncremental bool) {
	m, works := month()
	m.Options.Incremental = isIncremental
	solve := func(m *cp.Model) cp.Result {
		r, err := m.Solve(b.Context())
		if err != nil || r.Status != cp.Optimal {
			b.Fatal(r.Status, err)
		}
		return r
	}
	plan, random := solve(m), rand.New(rand.NewPCG(2, 0))
	var again, afresh time.Duration
	for b.Loop() {
		var sick cp.Bool
		for !plan.Bool(sick) {
			sick = works[random.IntN(len(works))][random.IntN(len(works[0]))]
		}
		m.Add(sick.Not())
		fresh := m.Copy()
		fresh.Options.Incremental = false
		fresh.Forget()
		plan = solve(m)
		first := solve(fresh)
		if plan.Objective() != first.Objective() {
			b.Fatalf("the optima are %d and %d", plan.Objective(), first.Objective())
		}
		b.Log(plan.Objective(), plan.Statistics.Elapsed, first.Statistics.Elapsed)
		again, afresh = again+plan.Statistics.Elapsed, afresh+first.Statistics.Elapsed
	}
	b.ReportMetric(afresh.Seconds()/float64(b.N), "s/afresh")
	b.ReportMetric(again.Seconds()/afresh.Seconds(), "again/afresh")
}
