package flatzinc

import "github.com/clingcon-go/clingcon-go/model"

// globals has the global constraints that mznlib declares native.
var globals = map[string]builtin{
	"fzn_all_different_int": {1, allDifferent},
	"all_different_int":     {1, allDifferent},
}

func allDifferent(c *Call) { c.post(model.Distinct{Views: c.Views(0)}) }
