package neighborhood

import "github.com/clingcon-go/clingcon-go/model"

// addRoutes makes a family of the successors of each circuit.
func (s *Shape) addRoutes() {
	const most = 2
	for _, p := range s.model.Constraints {
		if c, ok := p.Constraint.(model.Circuit); ok && len(s.routes) < most {
			if f := newFamily(s.model, c.Next); len(f.views) >= smallFamily {
				f.next = c.Next
				s.routes = append(s.routes, f)
			}
		}
	}
}

// stretches frees a few stretches of the route, and some of the nodes that it skips.
func (d *draw) stretches(count int) {
	next := d.family.next
	for pieces := 1 + d.random.IntN(4); pieces > 0; pieces-- {
		node, goal := d.random.IntN(len(next)), len(d.freed)+(count-len(d.freed))/pieces
		for steps := 0; len(d.freed) < goal && steps < len(next); steps++ {
			if i, open := d.family.place[next[node].Var]; open {
				d.free(i)
			}
			if to := d.values.Value(next[node]); to == int64(node) || to < 0 || to >= int64(len(next)) {
				node = d.random.IntN(len(next))
			} else {
				node = int(to)
			}
		}
	}
}
