package local

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// An element depends on just one cell of its array at a time. Each cell has a
// list of those that pick it, so that a change to it does not touch them all.

// findCells takes the arrays of elements out of the uses of their variables.
func (n *Network) findCells() {
	n.isCell = make([]bool, len(n.domains))
	for i := range n.nodes {
		for j := 1; n.nodes[i].kind == element && j < len(n.nodes[i].terms); j++ {
			if x := n.nodes[i].terms[j]; !n.isFixed(x) {
				n.isCell[x.Var], n.nodes[i].hasCells = true, true
			}
		}
	}
	for v, isCell := range n.isCell {
		if v := model.Var(v); isCell {
			n.uses[v] = slices.DeleteFunc(n.uses[v], func(u use) bool {
				c := &n.nodes[u.node]
				return c.kind == element && c.terms[0].Var != v && c.result.Var != v && c.when.Var() != v
			})
		}
	}
}

type picks struct {
	// pickers has the elements that picked each cell before the move, and picked the reverse.
	pickers [][]int32
	picked  []model.Var
	// strayed has those that have picked another one during the move.
	strayed []int32
}

// pickedBy returns the variable that element i picks now, or 0.
func (s *state) pickedBy(i int32) model.Var {
	c := &s.nodes[i]
	if at := s.values.Value(c.terms[0]); uint64(at) < uint64(len(c.terms)-1) && s.isCell[c.terms[at+1].Var] {
		return c.terms[at+1].Var
	}
	return 0
}

// notePick is called when element i is looked at.
func (s *state) notePick(i int32) {
	if g := &s.gauges[i]; !g.strayed && s.pickedBy(i) != s.picked[i] {
		g.strayed, s.strayed = true, append(s.strayed, i)
	}
}

func (s *state) touchPickers(v model.Var) {
	for _, i := range s.pickers[v] {
		s.touch(i, 0)
	}
	for _, i := range s.strayed {
		if s.pickedBy(i) == v {
			s.touch(i, 0)
		}
	}
	s.ticks += int64(2 + len(s.pickers[v]) + 2*len(s.strayed))
}

// updatePicks ends a move, whether it was kept or not.
func (s *state) updatePicks() {
	for _, i := range s.strayed {
		s.gauges[i].strayed = false
		if old, v := s.picked[i], s.pickedBy(i); v != old {
			if at := slices.Index(s.pickers[old], i); at >= 0 {
				s.pickers[old] = slices.Delete(s.pickers[old], at, at+1)
			}
			if s.picked[i] = v; v != 0 {
				s.pickers[v] = append(s.pickers[v], i)
			}
		}
	}
	s.strayed = s.strayed[:0]
}
