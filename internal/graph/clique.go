package graph

import "slices"

// NearCliques covers edges by sets of nodes of which each is linked to most others.
// On a dense graph it gives up early, and leaves some edges out.
func NearCliques(nodes int, edges [][2]int32) (cliques [][]int32) {
	const dense = 0.8
	neighbours := NewLists(nodes, func(add func(node, other int32)) {
		for _, e := range edges {
			add(e[0], e[1])
			add(e[1], e[0])
		}
	})
	// links counts the members that each candidate is linked to, and homes has the cliques of each node.
	links, homes := make([]int, nodes), make([][]int, nodes)
	effort := 50*len(edges) + 1<<16
	for _, e := range edges {
		if effort -= len(homes[e[0]]) * len(homes[e[1]]); effort < 0 || e[0] == e[1] || meet(homes[e[0]], homes[e[1]]) {
			continue
		}
		var members, candidates []int32
		for next := e[0]; next >= 0; {
			members, homes[next], links[next] = append(members, next), append(homes[next], len(cliques)), -nodes
			for _, other := range neighbours.Of(next) {
				if links[other]++; links[other] == 1 {
					candidates = append(candidates, other)
				}
			}
			effort -= len(neighbours.Of(next)) + len(candidates)
			next = e[1]
			if len(members) > 1 {
				next = mostLinked(candidates, links, dense*float64(len(members)))
			}
		}
		for _, node := range append(candidates, e[0]) {
			links[node] = 0
		}
		cliques = append(cliques, members)
	}
	return cliques
}

func mostLinked(candidates []int32, links []int, least float64) int32 {
	best := int32(-1)
	for _, c := range candidates {
		if float64(links[c]) >= least && (best < 0 || links[c] > links[best]) {
			best = c
		}
	}
	return best
}

func meet(a, b []int) bool {
	return slices.ContainsFunc(a, func(home int) bool { return slices.Contains(b, home) })
}
