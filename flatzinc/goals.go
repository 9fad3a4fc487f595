package flatzinc

import (
	"github.com/clingcon-go/clingcon-go/internal/floats"
	"github.com/clingcon-go/clingcon-go/model"
)

// A goal is one level of what the solve item asks for.
type goal struct {
	direction Goal
	// The goal is a float if isFloat, and else a view.
	view    model.View
	float   floats.Var
	isFloat bool
}

var goalDirections = map[string]Goal{
	"min_goal": Minimize, "int_min_goal": Minimize, "float_min_goal": Minimize,
	"max_goal": Maximize, "int_max_goal": Maximize, "float_max_goal": Maximize,
	"sat_goal": Maximize,
}

// goals returns those of goal_hierarchy in order, and then the objective.
func (c *Call) goals(item solveItem) (goals []goal) {
	c.line, c.args = item.line, nil
	for _, hierarchy := range item.annotations {
		if hierarchy.name != "goal_hierarchy" {
			continue
		}
		if c.name = hierarchy.name; len(hierarchy.args) != 1 || !c.isList(hierarchy.args[0]) {
			c.fail("it takes one array of goals")
		}
		for _, a := range hierarchy.args[0].args {
			direction, known := goalDirections[a.name]
			if !known || len(a.args) != 1 {
				c.fail("%.80q is not a goal: give min_goal, max_goal or sat_goal of one variable", a.name)
			}
			if a.args[0].name != "" {
				c.fail("%.80q is not declared", a.args[0].name)
			}
			goals = append(goals, c.goal(direction, a.args[0].value))
		}
	}
	if c.name = "the objective"; item.goal != Satisfy {
		goals = append(goals, c.goal(item.goal, item.objective))
	}
	if c.floats == nil {
		return goals
	}
	for _, g := range goals {
		if !g.isFloat {
			g.float = c.floats.OfInt(g.view)
		}
		c.floats.Minimize(times(map[Goal]float64{Minimize: 1, Maximize: -1}[g.direction], g.float))
	}
	return goals
}

// isList reports whether a is an array of annotations, which may be empty.
func (c *Call) isList(a annotation) bool {
	return a.name == "" && (a.value == 0 || a.value.kind() == array && len(c.d.entries(a.value)) == 0)
}

func (c *Call) goal(direction Goal, o operand) goal {
	if o.baseType() == floatType {
		return goal{direction: direction, float: c.float(noPosition, o), isFloat: true}
	}
	return goal{direction: direction, view: c.numeric(noPosition, o)}
}

// addObjectives gives each goal a priority below the one before it, down to 0.
func (c *Call) addObjectives(goals []goal) {
	for i, g := range goals {
		if g.isFloat {
			g.view = c.floats.Steps(g.float)
		}
		if g.direction == Maximize {
			g.view = g.view.Neg()
		}
		c.m.Minimize(len(goals)-1-i, g.view)
	}
}
