package flatzinc

import (
	"cmp"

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

// addTo gives the goal a priority of m, once the floats are encoded.
func (g goal) addTo(m *model.Model, priority int, system *floats.System) {
	sign := 1.0
	if g.isFloat {
		g.view = system.Steps(g.float)
	}
	if g.direction == Maximize {
		g.view, sign = g.view.Neg(), -1
	}
	if g.isFloat && system.IsFree(g.float) {
		m.MinimizeFloat(priority, system.Sum(times(sign, g.float)))
	} else {
		m.Minimize(priority, g.view)
	}
}

// Objective returns the value of the file's objective at a cost of the model.
// For a float see [Problem.FloatObjective].
func (p *Problem) Objective(cost int64) int64 {
	if p.Goal == Maximize {
		return -cost
	}
	return cost
}

// FloatObjective is [Problem.Objective] for a float, and reports whether it is one. If
// the model has floats, it needs the costs or bounds as floats too.
func (p *Problem) FloatObjective(cost int64, floatCosts ...float64) (float64, bool) {
	switch {
	case !p.first.isFloat:
		return 0, false
	case p.Floats.IsFree(p.first.float):
		return float64(p.Objective(1)) * floatCosts[0], true
	}
	return p.Floats.Value(p.first.float, p.Objective(cost)), true
}

// CostUnit returns the most that a unit of any cost of the model is worth in its goal.
func (p *Problem) CostUnit() (unit float64) {
	for _, g := range p.goals {
		own := 1.0
		if g.isFloat && !p.Floats.IsFree(g.float) {
			own = p.Floats.Value(g.float, 1)
		}
		unit = max(unit, own)
	}
	return cmp.Or(unit, 1)
}
