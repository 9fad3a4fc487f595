package graph_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/clingcon-go/clingcon-go/internal/graph"
)

func TestComponentsAgainstGonum(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		n, judge := 2+random.Int32N(20), simple.NewDirectedGraph()
		for node := range n {
			judge.AddNode(simple.Node(node))
		}
		var edges [][2]int32
		for range random.Int32N(2 * n) {
			if a, b := random.Int32N(n), random.Int32N(n); a != b {
				edges = append(edges, [2]int32{a, b})
				judge.SetEdge(simple.Edge{F: simple.Node(a), T: simple.Node(b)})
			}
		}
		lists := graph.NewLists(int(n), func(add func(from, to int32)) {
			for _, e := range edges {
				add(e[0], e[1])
			}
		})
		search := graph.NewComponents(int(n), func(node, i int32) (int32, bool) {
			if next := lists.Of(node); int(i) < len(next) {
				return next[i], true
			}
			return 0, false
		})
		rank, count := make([]int, n), 0
		for root := range n {
			search.From(root, func(nodes []int32) {
				count++
				for _, node := range nodes {
					rank[node] = count
				}
			})
		}
		if want := len(topo.TarjanSCC(judge)); count != want {
			t.Errorf("seed %d: %d components, want %d", seed, count, want)
		}
		for _, e := range edges {
			if rank[e[0]] < rank[e[1]] {
				t.Errorf("seed %d: the component of %d came before that of its successor %d", seed, e[0], e[1])
			}
		}
	}
}
