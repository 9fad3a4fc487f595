package verify_test

import (
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
)

func TestACliqueNeedsAReasonForEachPair(t *testing.T) {
	m := model.New()
	var tasks []model.Task
	for _, demand := range []int64{3, 3, 2} {
		tasks = append(tasks, model.Task{Start: m.NewInt(model.Interval(0, 20)).View(), Duration: model.Const(4), Demand: model.Const(demand)})
	}
	m.Add(model.Cumulative{Tasks: tasks, Capacity: model.Const(5)})
	m.Add(model.Linear{Terms: []model.View{tasks[0].Start, tasks[2].Start.Neg()}, Bound: -4})
	for step, holds := range map[string]bool{
		"clique 1*x1 0 4 1*x2 0 4 | | c0": true,
		"clique 1*x1 0 4 1*x3 0 4 | c1 |": true,
		"clique 1*x3 0 4 1*x1 0 4 | | c1": true,
		"clique 1*x1 0 5 1*x2 0 4 | | c0": false,
		"clique 1*x1 1 4 1*x2 0 4 | | c0": false,
		"clique 1*x1 0 4 1*x2 0 4 | c0 |": false,
		"clique 1*x2 0 4 1*x3 0 4 | | c0": false,
		"clique 1*x1 0 5 1*x3 0 4 | c1 |": false,
		"clique 1*x1 0 4 1*x1 0 4 | | c0": false,
	} {
		if _, err := check(t, m, seal(m, step)); (err == nil) != holds || err != nil && !strings.Contains(err.Error(), "may overlap") {
			t.Errorf("%s: got %v", step, err)
		}
	}
}
