package tactic

import (
	"math/rand/v2"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
)

func TestOneFamilyCannotCrowdOutThePool(t *testing.T) {
	var p Pool
	random := rand.New(rand.NewPCG(1, 2))
	if p.Draw(random) != nil {
		t.Error("an empty pool has a member")
	}
	p.Add(model.Assignment{7, 7, 7}, 100)
	for cost := int64(99); cost > 0; cost-- {
		p.Add(model.Assignment{0, 0, cost + 100}, cost)
	}
	drawn := map[int64]bool{}
	for range 1000 {
		drawn[p.Draw(random)[2]] = true
	}
	if len(drawn) != poolSize || !drawn[7] || !drawn[101] {
		t.Errorf("drew %v, want the outsider and the best among %d", drawn, poolSize)
	}
}
