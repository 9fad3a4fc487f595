package slurm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/clingcon-go/clingcon-go/results/internal/race"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// submit queues one array, and returns its id. previous is the array before it, if that is still in the queue.
func (f *feeder) submit(ctx context.Context, tasks []race.Task, previous string) (string, error) {
	if err := errors.Join(ctx.Err(), os.MkdirAll(f.workDir(), 0o777)); err != nil {
		return "", err
	}
	script, err := f.writeScript(tasks)
	if err := errors.Join(err, f.rememberClusters(f.clusters()...)); err != nil {
		return "", err
	}
	// If sbatch were killed midway, its job could reach the queue after the cancellation.
	out, err := f.call(context.WithoutCancel(ctx), "sbatch", append(f.sbatchOptions(len(tasks), previous), script)...)
	if err != nil {
		if full.MatchString(err.Error()) {
			os.RemoveAll(filepath.Dir(script))
		}
		return "", err
	}
	lines := strings.Split(strings.TrimSpace(out), "\n") // a site's wrapper may print a banner first
	id, cluster, named := strings.Cut(lines[len(lines)-1], ";")
	if !named || slices.Contains(f.clusters(), "all") { // which already covers it
		return id, nil
	}
	f.cluster = cluster
	return id, f.rememberClusters(cluster)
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
	planFile, script := filepath.Join(dir, planName), filepath.Join(dir, "task.sh")
	if err := os.WriteFile(planFile, data, 0o666); err != nil {
		return "", err
	}
	text := fmt.Sprintf("#!/bin/sh\nexec %s %s \"$SLURM_ARRAY_TASK_ID\"\n", shellquote.Join(r.TaskCommand...), shellquote.Join(planFile))
	return script, os.WriteFile(script, []byte(text), 0o666)
}

// savedTasks returns the tasks of the arrays that earlier commands prepared.
func (r *Race) savedTasks() []race.Task {
	var tasks []race.Task
	arrays, _ := os.ReadDir(r.workDir())
	for _, array := range arrays {
		if plan, err := readPlan(filepath.Join(r.workDir(), array.Name(), planName)); err == nil {
			tasks = append(tasks, plan.Tasks...)
		}
	}
	return tasks
}

const planName = "plan.json"

func readPlan(path string) (*race.Plan, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	plan := new(race.Plan)
	if err := json.Unmarshal(data, plan); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return plan, nil
}

func (f *feeder) sbatchOptions(size int, previous string) []string {
	const (
		spareTime = 5 * time.Minute
		spareMiB  = 512 // so that the harness meets the memory limit, and records it, before Slurm does
	)
	// sbatch reads % in a file name as a pattern.
	logs := filepath.Join(strings.ReplaceAll(f.workDir(), "%", "%%"), "%A_%a.log")
	options := []string{
		"--output=" + logs,
		fmt.Sprintf("--time=%.0f", (f.Plan.LongestTask() + spareTime).Minutes()),
		fmt.Sprintf("--cpus-per-task=%d", f.Plan.Threads()),
	}
	if limit := f.Plan.Limits.MemoryMiB; limit > 0 && f.settings.schedulesMemory && !f.asksForMemory() {
		options = append(options, fmt.Sprintf("--mem=%dM", limit+spareMiB))
	}
	if f.Partition != "" {
		options = append(options, "--partition="+f.Partition)
	}
	// The last option wins, so the user's may replace any but those that the harness relies on.
	relied := []string{"--parsable", "--job-name=" + f.jobName()}
	array := fmt.Sprintf("--array=0-%d", size-1)
	if f.Jobs > 0 {
		array += fmt.Sprintf("%%%d", f.Jobs)
		if previous != "" { // the throttle is for one array, so the arrays take turns, which they can only on one cluster
			options, relied = append(options, "--dependency=afterany:"+previous), append(relied, on(f.cluster)...)
		}
	}
	return slices.Concat(options, f.Options, relied, []string{array})
}

// asksForMemory reports whether the user asks for memory in a form that sbatch refuses beside --mem.
func (r *Race) asksForMemory() bool {
	return os.Getenv("SBATCH_MEM_PER_CPU") != "" || os.Getenv("SBATCH_MEM_PER_GPU") != "" ||
		slices.ContainsFunc(r.Options, func(option string) bool { return strings.HasPrefix(option, "--mem-per-") })
}

// RunTask carries out one task of a saved plan, on a node.
func RunTask(ctx context.Context, planFile string, index int) error {
	plan, err := readPlan(planFile)
	if err != nil {
		return err
	}
	if index < 0 || index >= len(plan.Tasks) {
		return fmt.Errorf("%s has no task %d", planFile, index)
	}
	r, err := race.NewRunner(plan).Run(ctx, plan.Tasks[index])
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
