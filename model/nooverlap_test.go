package model_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
)

// Boxes are added while they fit, so that each verdict hangs on a single pair.
func TestManyBoxesAreJudgedAsTheirPairsAre(t *testing.T) {
	random, values := rand.New(rand.NewPCG(1, 1)), model.Assignment{1}
	for trial := range 30 {
		var kept []model.Box
		for range 100 {
			var box model.Box
			for range 1 + trial%3 {
				box.Origin = append(box.Origin, model.Const(random.Int64N(20)))
				box.Size = append(box.Size, model.Const(random.Int64N(int64(3+trial))-1))
			}
			want := true
			for _, other := range kept {
				want = want && model.NoOverlap{Boxes: []model.Box{box, other}}.Holds(values)
			}
			all := slices.Concat(kept, []model.Box{box})
			if got := (model.NoOverlap{Boxes: all}).Holds(values); got != want {
				t.Fatalf("got %v for %v", got, all)
			}
			if want {
				kept = all
			}
		}
	}
}
