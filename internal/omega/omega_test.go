package omega_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/internal/omega"
)

const unknowns, reach = 3, 6

func solvable(rows []omega.Row, values []int64) bool {
	for v := int64(-reach); len(values) < unknowns && v <= reach; v++ {
		if solvable(rows, append(values, v)) {
			return true
		}
	}
	return len(values) == unknowns && !slices.ContainsFunc(rows, func(r omega.Row) bool {
		var sum int64
		for _, t := range r.Terms {
			sum += t.Coef * values[t.Unknown]
		}
		return [...]bool{sum > r.Bound, sum != r.Bound, sum == r.Bound}[r.Relation]
	})
}

// The premises of a refutation must have no solution on their own.
func TestRefutationsAgainstBruteForce(t *testing.T) {
	refuted := 0
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 0))
		rows := make([]omega.Row, 2+random.IntN(5))
		for i := range rows {
			rows[i] = omega.Row{Bound: random.Int64N(11) - 5, Relation: omega.Relation(max(0, random.IntN(6)-3)), Premises: []int32{int32(i)}}
			for range 1 + random.IntN(4) {
				rows[i].Terms = append(rows[i].Terms, omega.Term{Unknown: random.Int32N(unknowns), Coef: random.Int64N(9) - 4})
			}
		}
		verdict := omega.Refute(rows, unknowns, 1<<20)
		if !verdict.Refuted {
			continue
		}
		refuted++
		var core []omega.Row
		for _, i := range verdict.Premises {
			core = append(core, rows[i])
		}
		if solvable(core, nil) {
			t.Fatalf("seed %d: %+v has a solution", seed, core)
		}
	}
	if refuted < 500 {
		t.Errorf("only %d systems were refuted", refuted)
	}
}

func TestParityOfThreeEquations(t *testing.T) {
	equation := func(bound int64, coefs ...int64) omega.Row {
		r := omega.Row{Bound: bound, Relation: omega.Equal}
		for i, c := range coefs {
			r.Terms = append(r.Terms, omega.Term{Unknown: int32(i), Coef: c})
		}
		return r
	}
	rows := []omega.Row{equation(1<<61, 1, 1, 0), equation(0, 0, 1, 1), equation(1, 1, 0, 1)}
	if !omega.Refute(rows, 3, 1<<20).Refuted {
		t.Error("twice the sum of all is odd, but the system was not refuted")
	}
}
