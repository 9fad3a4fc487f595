package automorphism_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/clingcon-go/clingcon-go/internal/automorphism"
	"github.com/clingcon-go/clingcon-go/internal/graph"
)

const vertices = 6

type matrix [vertices][vertices]bool

func (m *matrix) keeps(p []int) bool {
	for a := range vertices {
		for b := range vertices {
			if m[a][b] != m[p[a]][p[b]] {
				return false
			}
		}
	}
	return true
}

func (m *matrix) graph() *automorphism.Graph {
	return &automorphism.Graph{Colors: make([]int32, vertices), Edges: graph.NewLists(vertices, func(add func(int32, automorphism.Edge)) {
		for a := range int32(vertices) {
			for b := range int32(vertices) {
				if m[a][b] {
					add(a, automorphism.Edge{To: b})
				}
			}
		}
	})}
}

// closure returns the group that some permutations generate.
func closure(generators []automorphism.Permutation) [][]int {
	group, seen := [][]int{{0, 1, 2, 3, 4, 5}}, map[string]bool{"[0 1 2 3 4 5]": true}
	for i := 0; i < len(group); i++ {
		for _, g := range generators {
			next := slices.Clone(group[i])
			for _, move := range g {
				next[move.From] = group[i][move.To]
			}
			if key := fmt.Sprint(next); !seen[key] {
				seen[key], group = true, append(group, next)
			}
		}
	}
	return group
}

func TestSmallGraphsGetTheirWholeGroup(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var m matrix
		for range random.IntN(12) {
			a, b := random.IntN(vertices), random.IntN(vertices)
			m[a][b], m[b][a] = a != b, a != b
		}
		found, _ := automorphism.Generators(m.graph(), []int32{0, 1, 2, 3, 4, 5}, 1e6)
		got := closure(found)
		want := slices.DeleteFunc(combin.Permutations(vertices, vertices), func(p []int) bool { return !m.keeps(p) })
		if len(got) != len(want) || slices.ContainsFunc(got, func(p []int) bool { return !m.keeps(p) }) {
			t.Fatalf("%v: the generators %v give %d permutations, want %d", m, found, len(got), len(want))
		}
	}
}
