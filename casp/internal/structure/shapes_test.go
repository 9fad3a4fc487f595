package structure_test

import (
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

func TestAFleetHasItsDepotsAndItsLoad(t *testing.T) {
	m := modeltest.Routes(1, 30)
	f := structure.Of(m).Fleet(m.Objectives[0].Terms)
	if f == nil || len(f.Stops) != 41 || len(f.Depots) != 11 {
		t.Fatalf("got %+v", f)
	}
	binding := 0
	for _, q := range f.Quantities {
		if q.Binds {
			binding++
		}
	}
	if binding != 1 {
		t.Errorf("%d of %d quantities bind", binding, len(f.Quantities))
	}
}

func TestAShopReadsAlikeHoweverItIsWritten(t *testing.T) {
	for seed := range uint64(2) {
		m := modeltest.Shop(seed, 10, 4)
		s := structure.Of(m).Schedule(m.Objectives[0].Terms)
		if s == nil || len(s.Activities) != 41 || len(s.Supplies) != 4 {
			t.Fatalf("seed %d: got %+v", seed, s)
		}
		for i, a := range s.Activities {
			for _, next := range a.Successors {
				if int(next) <= i {
					t.Errorf("seed %d: activity %d comes before %d", seed, next, i)
				}
			}
		}
	}
}

func TestARosterHasItsRowsAndColumns(t *testing.T) {
	m := modeltest.Roster(0, 6, 14)
	r := structure.Of(m).Roster(m.Objectives[0].Terms)
	if r == nil || len(r.Rows) != 6 || len(r.Columns) != 28 || len(r.Rows[0].Cells) != 14 || len(r.Rows[0].Tallies) != 1 {
		t.Fatalf("got %+v", r)
	}
	if costs := r.Columns[0].Costs; costs[0]-costs[1] != 20 || costs[6]-costs[5] != 1 {
		t.Errorf("a column costs %v", costs)
	}
}

func TestOtherModelsHaveNoSuchStructure(t *testing.T) {
	for seed := range uint64(3) {
		m := modeltest.Shop(seed, 10, 4)
		if known := structure.Of(m); known.Fleet(m.Objectives[0].Terms) != nil || known.MayBeRoster() {
			t.Errorf("shop %d is taken for routes or a roster", seed)
		}
		if m = modeltest.Routes(seed, 20); structure.Of(m).Schedule(m.Objectives[0].Terms) != nil {
			t.Errorf("routes %d are taken for a schedule", seed)
		}
	}
}

func TestEachPairOfACliqueHasItsReason(t *testing.T) {
	cliques := 0
	for seed, end := modeltest.Seeds(60); seed < end; seed++ {
		m := modeltest.Shop(seed, 5, 3)
		for _, c := range structure.Of(m).Cliques() {
			cliques++
			for a := range c.Starts {
				for b := range a {
					if !excludes(m, c.Why(b, a)) {
						t.Fatalf("seed %d: nothing keeps tasks %d and %d apart: %+v", seed, b, a, c.Why(b, a))
					}
				}
			}
		}
	}
	if cliques < 40 {
		t.Errorf("found %d cliques", cliques)
	}
}

func excludes(m *model.Model, why structure.Exclusion) bool {
	if why.Resource >= 0 {
		_, isResource := m.Constraints[why.Resource].Constraint.(model.Cumulative)
		return isResource
	}
	return why.Chain != nil || m.Constraints[why.Sides[0]].If == why.If && (why.Clause >= 0 || m.Constraints[why.Sides[1]].If == why.If.Not())
}
