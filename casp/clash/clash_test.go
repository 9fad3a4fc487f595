package clash_test

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/casp/clash"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// A subset has a bit for each constraint of a model.
type subset uint

func subsetOf(set clash.Set) (s subset) {
	for _, group := range set.Groups {
		s |= 1 << group
	}
	return s
}

func (s subset) size() int { return bits.OnesCount(uint(s)) }

// feasibility tells for each subset whether it has a solution, by brute force.
func feasibility(m *model.Model) []bool {
	feasible := make([]bool, 1<<len(m.Constraints))
	for _, a := range modeltest.Solutions(&model.Model{Domains: m.Domains}) {
		var holding subset
		for i, c := range m.Constraints {
			if c.Holds(a) {
				holding |= 1 << i
			}
		}
		feasible[holding] = true
	}
	for s := len(feasible) - 1; s >= 0; s-- {
		for i := range m.Constraints {
			feasible[s&^(1<<i)] = feasible[s&^(1<<i)] || feasible[s]
		}
	}
	return feasible
}

func TestAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(300); seed < end; seed++ {
		g := modeltest.New(seed, 300)
		g.Constrain(2 + g.IntN(6))
		feasible, all := feasibility(g.Model), subset(1<<len(g.Model.Constraints)-1)
		var groups [][]int
		for i := range g.Model.Constraints {
			groups = append(groups, []int{i})
		}
		var minimal, got []subset
		var weights []int64
		for range groups {
			weights = append(weights, g.Between(1, 3))
		}
		weightOf := func(s subset) (sum int64) {
			for group, weight := range weights {
				sum += weight * int64(s>>group&1)
			}
			return sum
		}
		smallest, fewestLost := len(groups), weightOf(all)
		for s := range all + 1 {
			needless := func(group []int) bool { return s>>group[0]&1 == 1 && !feasible[s&^(1<<group[0])] }
			if feasible[s] {
				fewestLost = min(fewestLost, weightOf(all&^s))
			} else if !slices.ContainsFunc(groups, needless) {
				minimal, smallest = append(minimal, s), min(smallest, s.size())
			}
		}
		selecting, selectors := clash.Select(g.Model, groups)
		finder := clash.New(selecting, selectors, weights, casp.Options{})

		_, complete, err := finder.Minimal(t.Context(), func(set clash.Set) bool { got = append(got, subsetOf(set)); return true })
		if slices.Sort(got); err != nil || !complete || !slices.Equal(got, minimal) {
			t.Errorf("seed %d: the minimal sets are %b, not %b; %v", seed, minimal, got, err)
		}
		if feasible[all] || !feasible[0] {
			continue
		}
		if _, set, err := finder.Smallest(t.Context()); err != nil || !set.Proven || feasible[subsetOf(set)] || len(set.Groups) != smallest {
			t.Errorf("seed %d: %v is no clash of %d; %v", seed, set, smallest, err)
		}
		if _, set, err := finder.Relax(t.Context()); err != nil || !set.Proven || !feasible[all&^subsetOf(set)] || weightOf(subsetOf(set)) != fewestLost {
			t.Errorf("seed %d: %v is no way out with %d; %v", seed, set, fewestLost, err)
		}
	}
}
