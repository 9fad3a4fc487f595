package slurm

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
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
	TaskCommand []string // what calls RunTask, given a plan file and an index
	Done        func(record.Record)
	Notices     io.Writer
}

// Submitted reports whether jobs for a run folder may still be in the queue.
func Submitted(ctx context.Context, plan *race.Plan) bool {
	r := Race{Plan: plan}
	if _, err := os.Stat(r.workDir()); err != nil {
		return false
	}
	queued, _ := r.queued(ctx) // without a Slurm to ask, there is nothing to wait for
	return queued
}

func (r *Race) workDir() string { return filepath.Join(r.Plan.Out, "slurm") }

// jobName is the same whenever the run folder is, so the queue itself remembers what a killed harness submitted.
func (r *Race) jobName() string {
	dir, err := filepath.EvalSymlinks(r.Plan.Out)
	if err != nil {
		dir = r.Plan.Out
	}
	return fmt.Sprintf("bench-%.6x", sha256.Sum256([]byte(dir)))
}

func (r *Race) selection() []string {
	return []string{"--name=" + r.jobName(), "--user=" + strconv.Itoa(os.Getuid())}
}

func (r *Race) queued(ctx context.Context) (bool, error) {
	out, err := call(ctx, "squeue", append(r.selection(), "--all", "--noheader", "--format=%i")...)
	return strings.TrimSpace(out) != "", err
}

// Run submits the pending runs and collects their records. If it cannot see them through, it cancels its jobs.
func (r *Race) Run(ctx context.Context) error {
	c, err := readCluster(ctx)
	if err != nil {
		return err
	}
	if err := r.run(ctx, c); err != nil {
		return errors.Join(err, r.cancel(context.WithoutCancel(ctx)))
	}
	if left := r.Plan.Pending(r.Folder); len(left) > 0 {
		return fmt.Errorf("%d runs left no record, such as %s: see the logs in %s, then run the same command to retry them",
			len(left), left[0].Key(), r.workDir())
	}
	return os.RemoveAll(r.workDir())
}

func (r *Race) run(ctx context.Context, c cluster) error {
	if Submitted(ctx, r.Plan) {
		fmt.Fprintln(r.Notices, "waiting for the jobs that an earlier `bench run` submitted")
	}
	if err := r.wait(ctx); err != nil {
		return err
	}
	if err := r.Folder.Admit(r.Plan.Limits, r.Plan.Solvers()); err != nil { // those jobs may have had other limits
		return err
	}
	// Each task counts as a job, and the other users need room in the queue too.
	tasks := r.Plan.Pending(r.Folder)
	wave := len(tasks)
	if c.maxJobCount > 0 {
		wave = max(1, c.maxJobCount/2)
	}
	for start := 0; start < len(tasks); start += wave {
		if err := r.submit(ctx, c, tasks[start:min(start+wave, len(tasks))]); err != nil {
			return err
		}
		if err := r.wait(ctx); err != nil {
			return err
		}
	}
	// A network file system may show a file some time after its task has ended.
	for range 10 {
		if len(r.Plan.Pending(r.Folder)) == 0 {
			break
		}
		if err := errors.Join(sleep(ctx, time.Second), r.collect()); err != nil {
			return err
		}
	}
	return nil
}

// wait collects records until the queue holds none of this folder's jobs. It asks less often as time passes, to
// spare the controller, and rides out the controller's restarts.
func (r *Race) wait(ctx context.Context) error {
	const patience = 10 * time.Minute
	start := time.Now()
	answered := start
	for {
		queued, err := r.queued(ctx)
		if err == nil {
			answered = time.Now()
		} else if time.Since(answered) > patience {
			return err
		}
		if collectErr := r.collect(); collectErr != nil || err == nil && !queued {
			return collectErr
		}
		if err := sleep(ctx, min(500*time.Millisecond+time.Since(start)/20, 30*time.Second)); err != nil {
			return err
		}
	}
}

func (r *Race) collect() error {
	records, err := r.Folder.Collect()
	for _, rec := range records {
		r.Done(rec)
	}
	return err
}

func (r *Race) cancel(ctx context.Context) error {
	ctx, stop := context.WithTimeout(ctx, time.Minute)
	defer stop()
	if _, err := call(ctx, "scancel", r.selection()...); err != nil {
		fmt.Fprintf(r.Notices, "the Slurm jobs named %s may still run: %v\n", r.jobName(), err)
	} else {
		fmt.Fprintln(r.Notices, "cancelled the Slurm jobs")
	}
	return r.collect()
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
