package share

import (
	"math"
	"testing"
)

var rule = Rule{Memory: 0.25, Prior: 1, Greed: 1, Patience: 1e6, Least: 0.1}

// shares returns the part of the time that each account gets, if its turns take and gain so much.
func shares(accounts []Account, ticks []int64, gains []float64) []float64 {
	r := Rota{Rule: rule}
	for i := range accounts {
		r.Open(&accounts[i])
	}
	parts := make([]float64, len(accounts))
	for range 20_000 {
		i, _ := r.Next()
		r.Book(&accounts[i], ticks[i], gains[i])
		parts[i] += float64(ticks[i])
	}
	for i := range parts {
		parts[i] /= r.Elapsed()
	}
	return parts
}

func TestTimeFollowsWeightsAndNotTheLengthOfTurns(t *testing.T) {
	got := shares([]Account{{Weight: 3, Tireless: true}, {Weight: 1, Tireless: true}, {}}, []int64{1e5, 3e6, 1}, []float64{0, 0, 0})
	if math.Abs(got[0]-0.75) > 0.02 || got[2] != 0 {
		t.Errorf("got %v", got)
	}
}

func TestTimeFollowsGains(t *testing.T) {
	got := shares([]Account{{Weight: 1}, {Weight: 1}}, []int64{1e5, 1e5}, []float64{0, 0.5})
	if got[1] < 0.9 || got[0] < 0.001 {
		t.Errorf("got %v", got)
	}
}

func TestFruitlessWorkKeepsItsLeastShare(t *testing.T) {
	got := shares([]Account{{Weight: 1}, {Weight: 1, Tireless: true}}, []int64{1e5, 1e5}, []float64{0, 0})
	if math.Abs(got[0]/got[1]-rule.Least) > 0.02 {
		t.Errorf("got %v", got)
	}
}

func TestADebtDelaysTheFirstTurn(t *testing.T) {
	r, early, late := Rota{Rule: rule}, Account{Weight: 1, Tireless: true}, Account{Weight: 0.5}
	r.Open(&early)
	r.Open(&late)
	late.Owe(1e7)
	for next, _ := r.Next(); next == 0; next, _ = r.Next() {
		r.Book(&early, 1e5, 0)
	}
	if got := r.Elapsed(); math.Abs(got-2e7) > 2e5 {
		t.Errorf("it began after %v ticks", got)
	}
}

func TestASidelineTakesItsShareOfTheMainWork(t *testing.T) {
	a := Account{Weight: 0.1, Tireless: true}
	s := NewSideline(rule, &a)
	var elapsed, own int64
	for range 10_000 {
		if _, isDue := s.Due(elapsed); isDue {
			s.Book(&a, 1e5, 0)
			own += 1e5
		}
		elapsed += 1e5
	}
	if got := float64(own) / float64(elapsed-own); math.Abs(got-0.1) > 0.01 {
		t.Errorf("got %v", got)
	}
}

func TestAPaceSlowsDownUntilItPrunes(t *testing.T) {
	var p Pace
	runs := func(rewarded bool) (count int) {
		for range 100_000 {
			if !p.Rests() {
				if count++; rewarded {
					p.Reward()
				}
			}
		}
		return count
	}
	if idle, busy := runs(false), runs(true); idle > 3000 || idle < 1000 || busy < 99_000 {
		t.Errorf("it ran %d times in vain, and %d times when it pruned", idle, busy)
	}
}
