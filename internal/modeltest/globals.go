package modeltest

import "github.com/clingcon-go/clingcon-go/model"

var globals = []Kind{
	{"distinct", func(g *Generator) model.Constraint {
		c := model.Distinct{Views: g.ViewsIn(g.IntN(6), 0, 4)}
		if g.OneIn(3) {
			c.Except = g.Domain(0, 2)
		}
		return c
	}},
}
