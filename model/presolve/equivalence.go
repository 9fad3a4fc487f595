package presolve

import (
	"math"

	"github.com/clingcon-go/clingcon-go/model"
)

// mergeEquivalentLiterals equates the literals of each cycle of implications.
// It is Tarjan's algorithm, with a stack of its own since chains can be long.
// The gonum version would need a node and a map entry for each literal.
func (p *presolver) mergeEquivalentLiterals() {
	g := p.implications(true)
	if g == nil {
		return
	}
	const done = math.MaxInt32
	type frame struct {
		l           model.Lit
		next, index int32
	}
	var (
		// low is 0 before a literal is reached, and then the least place on the
		// open stack, counted from 1, that it is known to lead to.
		low  = make([]int32, g.literals())
		open []model.Lit
		path []frame
	)
	enter := func(l model.Lit) {
		open = append(open, l)
		low[l] = int32(len(open))
		path = append(path, frame{l: l, index: low[l]})
	}
	for root := range g.literals() {
		if low[root] == 0 && len(g.from(root)) > 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if edges := g.from(top.l); int(top.next) < len(edges) {
				if to := edges[top.next].to; low[to] == 0 {
					enter(to)
				} else {
					low[top.l] = min(low[top.l], low[to])
					top.next++
				}
				continue
			}
			if low[top.l] == top.index {
				for _, l := range open[top.index-1:] {
					low[l] = done
					if l != top.l {
						p.equate(l, top.l)
					}
				}
				open = open[:top.index-1]
			}
			path = path[:len(path)-1]
		}
	}
}
