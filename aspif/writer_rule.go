package aspif

import "github.com/clingcon-go/clingcon-go/model"

func (w *writer) rule(r model.Rule) {
	line := []int{ruleStatement, 0, len(r.Head)}
	if r.Choice {
		line[1] = 1
	}
	for _, atom := range r.Head {
		line = append(line, w.literal(atom.Lit()))
	}
	if r.Weights == nil {
		line = append(line, 0, len(r.Body))
	} else {
		line = append(line, 1, int(max(r.Bound, 0)), len(r.Body))
	}
	for i, l := range r.Body {
		if line = append(line, w.literal(l)); r.Weights != nil {
			line = append(line, int(r.Weights[i]))
		}
	}
	w.line(line...)
}

// edges gives c nodes of its own, since a program has only one graph.
func (w *writer) edges(c model.Acyclic) {
	numbers := map[int32]int{}
	node := func(n int32) int {
		if numbers[n] == 0 {
			w.nodes++
			numbers[n] = w.nodes
		}
		return numbers[n]
	}
	for _, e := range c.Edges {
		w.line(counted(w.when(e.If), edgeStatement, node(e.From), node(e.To))...)
	}
}
