package resource

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// These functions tell a proof what the constraint at hand is taken to say, and
// return the author of that. Without a proof they do nothing.

func defineEnd(s *kernel.Poster, e extent, end kernel.Var) proof.ID {
	if !s.HasProof() {
		return proof.None
	}
	total := s.Proof().Total(s.StatedView(e.start), s.StatedView(e.size))
	s.DefineInt(end, total.Var)
	return total.Line
}

func defineWays(s *kernel.Poster, a, b Box) proof.Definition {
	if !s.HasProof() {
		return proof.Definition{}
	}
	return s.Proof().Apart(s.Author(), stated(s, a), stated(s, b))
}

func stated(s *kernel.Poster, b Box) proof.Box {
	own := proof.Box{Present: s.Stated(kernel.Holds(b.Present))}
	for axis, x := range b.Origin {
		own.Origin, own.Size = append(own.Origin, s.StatedView(x)), append(own.Size, s.StatedView(b.Size[axis]))
	}
	return own
}

func stateMachine(s *kernel.Poster, tasks []Task) proof.ID {
	if !s.HasProof() {
		return proof.None
	}
	boxes := make([]proof.Box, len(tasks))
	for i, t := range tasks {
		boxes[i] = stated(s, Box{Origin: []kernel.View{t.Start, kernel.Const(0)}, Size: []kernel.View{t.Duration, t.Demand}})
	}
	return s.Proof().Machine(s.Author(), boxes)
}

// stateStrip cites the precedences that keep the rectangles below the capacity.
func stateStrip(s *kernel.Poster, p *strip, capacity kernel.View, after map[kernel.Var][]kernel.Difference) proof.ID {
	if !s.HasProof() {
		return proof.None
	}
	var lines []proof.ID
	for _, x := range p.across {
		for _, d := range after[x.Var] {
			if d.To == capacity.Var {
				lines = append(lines, d.Author)
			}
		}
	}
	return s.Proof().Strip(p.author, p.along, p.floor, s.StatedView(capacity.Plus(p.floor)), lines)
}
