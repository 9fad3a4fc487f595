package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/race"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// A Race is a plan to carry out on the cluster.
type Race struct {
	Plan        *race.Plan
	Folder      *record.Folder
	Partition   string
	Options     []string // for sbatch
	Jobs        int      // the most tasks at a time; 0 leaves that to Slurm
	MaxSubmit   int      // the most tasks in the queue; 0 finds that out
	TaskCommand []string // what calls RunTask, given a plan file and an index
	Done        func(record.Record)
	Notices     io.Writer

	runner     runner
	said       map[string]bool
	stuckSince time.Time
}

// Submitted reports whether jobs for a run folder may still be in the queue.
func Submitted(ctx context.Context, plan *race.Plan) bool {
	r := Race{Plan: plan}
	if _, err := os.Stat(r.workDir()); err != nil {
		return false
	}
	jobs, _ := r.queue(ctx) // without a Slurm to ask, there is nothing to wait for
	return len(jobs) > 0
}

func (r *Race) workDir() string { return filepath.Join(r.Plan.Out, "slurm") }

func (r *Race) sayOnce(topic, format string, args ...any) {
	if !r.said[topic] {
		r.said[topic] = true
		fmt.Fprintf(r.Notices, format+"\n", args...)
	}
}

// Run submits the pending runs and collects their records. If it cannot see its jobs through, it cancels them. If it only
// cannot submit more, they run to their end.
func (r *Race) Run(ctx context.Context) error {
	r.said = map[string]bool{}
	s, err := r.readSettings(ctx)
	if _, damaged := r.usedClusters(); err != nil || damaged != nil {
		return cmp.Or(err, damaged)
	}
	f, err := r.run(ctx, s)
	if err != nil {
		return errors.Join(err, r.cancel(context.WithoutCancel(ctx)))
	}
	if f.gaveUp != nil {
		return fmt.Errorf("%d runs could not be submitted, and the same command tries them again: %w", len(f.todo), f.gaveUp)
	}
	if left := r.Plan.Pending(r.Folder); len(left) > 0 {
		return fmt.Errorf("%d runs left no record, such as %s: see the logs in %s, then run the same command to retry them",
			len(left), left[0].Key(), r.workDir())
	}
	return os.RemoveAll(r.workDir())
}

func (r *Race) run(ctx context.Context, s settings) (*feeder, error) {
	if err := r.awaitEarlierJobs(ctx); err != nil {
		return nil, err
	}
	if err := r.Folder.Admit(r.Plan.Limits, r.Plan.Solvers()); err != nil { // those jobs may have had other limits
		return nil, err
	}
	f := r.newFeeder(s)
	err := r.watch(ctx, func(queue []job) (step, error) {
		if f.done() && len(queue) == 0 {
			return stop, nil
		}
		again, err := f.feed(ctx, queue)
		if again {
			return hurry, err
		}
		return pause, err
	})
	if err != nil {
		return nil, err
	}
	return f, r.awaitRecords(ctx, f.sent)
}

func (r *Race) awaitEarlierJobs(ctx context.Context) error {
	var tasks []race.Task
	err := r.watch(ctx, func(queue []job) (step, error) {
		if len(queue) == 0 {
			return stop, nil
		}
		r.sayOnce("earlier", "waiting for the jobs that an earlier `bench run` submitted")
		if tasks == nil {
			tasks = r.savedTasks()
		}
		return pause, nil
	})
	if err != nil {
		return err
	}
	return r.awaitRecords(ctx, tasks)
}

// A step is what to do after a look at the queue.
type step int

const (
	pause step = iota
	hurry
	stop
)

// watch collects records, and shows the queue to decide until that says stop. It asks less often while nothing happens, to
// spare the controller, and rides out the controller's restarts.
func (r *Race) watch(ctx context.Context, decide func(queue []job) (step, error)) error {
	const patience = 10 * time.Minute
	active, answered := time.Now(), time.Now()
	for {
		queue, silence := r.queue(ctx)
		if err := r.collect(); err != nil {
			return err
		}
		next := pause
		switch {
		case silence == nil:
			answered = time.Now()
			err := r.explainPending(queue)
			if err == nil {
				next, err = decide(queue)
			}
			if err != nil || next == stop {
				return err
			}
		case ctx.Err() != nil || time.Since(answered) > patience:
			return silence
		default:
			r.sayOnce("silence", "%v; trying again", silence)
		}
		if next == hurry {
			active = time.Now()
		} else if err := sleep(ctx, min(500*time.Millisecond+time.Since(active)/20, 30*time.Second)); err != nil {
			return err
		}
	}
}

// awaitRecords gives the records of tasks that have ended the time to show.
func (r *Race) awaitRecords(ctx context.Context, tasks []race.Task) error {
	const nfsCache = 60 * time.Second // how long NFS may show a stale folder: the default of acdirmax
	missing := func(t race.Task) bool { return !r.Folder.Has(t.Key()) }
	for start := time.Now(); slices.ContainsFunc(tasks, missing) && time.Since(start) <= nfsCache+time.Second; {
		if time.Since(start) > 2*time.Second {
			r.sayOnce("records", "some jobs have ended without a record: waiting up to %g s for the file system to show them", nfsCache.Seconds())
		}
		if err := errors.Join(sleep(ctx, time.Second), r.collect()); err != nil {
			return err
		}
	}
	return nil
}

func (r *Race) collect() error {
	records, err := r.Folder.Collect()
	for _, rec := range records {
		r.Done(rec)
	}
	return err
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
