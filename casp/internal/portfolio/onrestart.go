package portfolio

import (
	"context"

	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/onrestart"
	"github.com/clingcon-go/clingcon-go/model"
)

// Steer searches as the model's [model.OnRestart] says. That decides which solutions
// may be seen, so no other tactic takes part. Unless distinct is nil, it goes on
// after a solution, to others that differ in those variables.
func (t *Team) Steer(ctx context.Context, goal tactic.Goal, distinct []model.Var, report func(model.Assignment) bool) (Listing, error) {
	defer t.watch(ctx)()
	m, err := t.recruit(ctx, lead, true)
	if err != nil {
		return Listing{}, err
	}
	defer t.publish(m)
	scout := m
	if hooks := &t.model.Search.OnRestart; len(hooks.LastValue)+len(hooks.Complete) > 0 {
		if scout, err = t.recruit(ctx, seat{room: scoutRoom}, true); err != nil {
			return Listing{}, err
		}
	}
	found := false
	task := onrestart.Task{
		Goal: goal, Annotated: !t.settings.Free, Distinct: distinct, AfterRun: func() { t.publish(m) },
		Report: func(a model.Assignment) bool {
			found = true
			return report(a)
		},
	}
	complete, core := onrestart.New(m.Searcher, scout.Searcher, task).Run()
	if found || !complete {
		core = nil
	}
	return Listing{complete, core}, nil
}
