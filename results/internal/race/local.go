package race

import (
	"context"
	"sync"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// RunLocally carries out tasks in order, jobs at a time, and hands each record to store, one at a time.
// It returns only when no solver is left running.
func RunLocally(ctx context.Context, p *Plan, tasks []Task, jobs int, store func(record.Record) error) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	queue := make(chan Task, len(tasks))
	for _, t := range tasks {
		queue <- t
	}
	close(queue)

	runner := NewRunner(p)
	var storing sync.Mutex
	var workers sync.WaitGroup
	for range min(jobs, len(tasks)) {
		workers.Go(func() {
			for t := range queue {
				r, err := runner.Run(ctx, t)
				if err == nil {
					storing.Lock()
					err = store(r)
					storing.Unlock()
				}
				if err != nil {
					fail(err)
					return
				}
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}
