package slurm

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/clingcon-go/clingcon-go/results/internal/race"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// submit queues tasks in as many arrays as the cluster's limit demands.
func (r *Race) submit(ctx context.Context, c cluster, tasks []race.Task) error {
	if err := os.MkdirAll(r.workDir(), 0o777); err != nil {
		return err
	}
	previous := ""
	for start := 0; start < len(tasks) && ctx.Err() == nil; start += c.maxArraySize {
		array := tasks[start:min(start+c.maxArraySize, len(tasks))]
		script, err := r.writeScript(array)
		if err != nil {
			return err
		}
		// If sbatch were killed midway, its job could reach the queue after the cancellation.
		out, err := call(context.WithoutCancel(ctx), "sbatch", append(r.sbatchOptions(c, len(array), previous), script)...)
		if err != nil {
			return err
		}
		previous, _, _ = strings.Cut(strings.TrimSpace(out), ";")
		fmt.Fprintf(r.Notices, "submitted %d runs as Slurm job %s\n", len(array), previous)
	}
	return ctx.Err()
}

// writeScript saves the plan of one array, and the script that runs a task of it. Names from the suite and the
// entrants stay in the plan, where no shell reads them.
func (r *Race) writeScript(tasks []race.Task) (string, error) {
	plan := *r.Plan
	plan.Tasks = tasks
	dir, err := os.MkdirTemp(r.workDir(), "array-")
	if err != nil {
		return "", err
	}
	data, err := json.Marshal(plan)
	if err != nil {
		return "", err
	}
	planFile, script := filepath.Join(dir, "plan.json"), filepath.Join(dir, "task.sh")
	if err := os.WriteFile(planFile, data, 0o666); err != nil {
		return "", err
	}
	text := fmt.Sprintf("#!/bin/sh\nexec %s %s \"$SLURM_ARRAY_TASK_ID\"\n", shellquote.Join(r.TaskCommand...), shellquote.Join(planFile))
	return script, os.WriteFile(script, []byte(text), 0o666)
}

func (r *Race) sbatchOptions(c cluster, size int, previous string) []string {
	const (
		spareTime = 5 * time.Minute
		spareMiB  = 512 // so that the harness meets the memory limit, and records it, before Slurm does
	)
	// sbatch reads % in a file name as a pattern.
	logs := filepath.Join(strings.ReplaceAll(r.workDir(), "%", "%%"), "%A_%a.log")
	options := []string{
		"--output=" + logs,
		fmt.Sprintf("--time=%.0f", (r.Plan.LongestTask() + spareTime).Minutes()),
		fmt.Sprintf("--cpus-per-task=%d", r.Plan.Threads()),
	}
	if limit := r.Plan.Limits.MemoryMiB; limit > 0 && c.schedulesMemory {
		options = append(options, fmt.Sprintf("--mem=%dM", limit+spareMiB))
	}
	if r.Partition != "" {
		options = append(options, "--partition="+r.Partition)
	}
	array := fmt.Sprintf("--array=0-%d", size-1)
	if r.Jobs > 0 {
		array += fmt.Sprintf("%%%d", r.Jobs)
		if previous != "" { // the throttle is for one array, so the arrays take turns
			options = append(options, "--dependency=afterany:"+previous)
		}
	}
	// The last option wins, so the user's may replace any but those that the harness relies on.
	return append(append(options, r.Options...), "--parsable", "--job-name="+r.jobName(), array)
}

// RunTask carries out one task of a saved plan, on a node.
func RunTask(ctx context.Context, planFile string, index int) error {
	data, err := os.ReadFile(planFile)
	if err != nil {
		return err
	}
	var plan race.Plan
	if err := json.Unmarshal(data, &plan); err != nil {
		return fmt.Errorf("%s: %w", planFile, err)
	}
	if index < 0 || index >= len(plan.Tasks) {
		return fmt.Errorf("%s has no task %d", planFile, index)
	}
	r, err := race.NewRunner(&plan).Run(ctx, plan.Tasks[index])
	if err != nil {
		return err
	}
	// Slurm signals every process of a cancelled or pre-empted job, and may reach the solver first. That is no crash.
	if r.End == record.Crash || r.Check.Verdict == record.Unchecked || r.End == record.Finished && !r.Closed() {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(time.Second):
		}
	}
	return record.Deliver(plan.Out, r)
}
