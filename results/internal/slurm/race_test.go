package slurm

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/race"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// A site is a model of Slurm, in which each task takes a minute.
type site struct {
	t          *testing.T
	limit      int           // of tasks in the queue; 0 is none
	crowded    time.Duration // for this long, other jobs fill the limit
	errors     []string      // of the next calls of sbatch, where "" is success
	landAnyway bool          // a failed sbatch queues its job
	reason     string        // why all jobs are pending
	heldFor    time.Duration
	lag        time.Duration // until a record shows

	start     time.Time
	tasks     []*modelTask
	arrays    int
	peak      int
	cancelled int
	sbatch    []string // the last arguments
	notices   strings.Builder
}

type modelTask struct {
	race.Task
	id, cluster string
	end         time.Time
}

func option(args []string, name string) (value string) {
	for _, arg := range args {
		if v, ok := strings.CutPrefix(arg, name+"="); ok {
			value = v
		}
	}
	return value
}

func (s *site) queued() []*modelTask {
	return slices.DeleteFunc(slices.Clone(s.tasks), func(t *modelTask) bool { return !time.Now().Before(t.end) })
}

func (s *site) run(cmd *exec.Cmd) ([]byte, error) {
	cluster := option(cmd.Args, "--clusters")
	var out []byte
	switch cmd.Args[0] {
	case "scontrol":
		return []byte("MaxArraySize = 8\nMaxJobCount = 1000\nSelectTypeParameters = CR_CPU_MEMORY\n"), nil
	case "sbatch":
		return s.submit(cmd, cluster)
	case "scancel":
		s.cancelled += len(s.queued())
		return nil, nil
	}
	if cluster != "" {
		out = fmt.Appendf(out, "CLUSTER: %s\n", cluster)
	}
	for _, task := range s.queued() {
		state := "RUNNING|p|None"
		if time.Since(s.start) < s.heldFor {
			state = "PENDING|p|" + s.reason
		}
		if task.cluster == cluster && !slices.Contains(cmd.Env, "SQUEUE_STATES=FAILED") {
			out = fmt.Appendf(out, "%s|%s\n", task.id, state)
		}
	}
	return out, nil
}

func (s *site) submit(cmd *exec.Cmd, clusters string) ([]byte, error) {
	s.sbatch = cmd.Args
	plan, err := readPlan(filepath.Join(filepath.Dir(cmd.Args[len(cmd.Args)-1]), planName))
	if err != nil {
		s.t.Fatal(err)
	}
	complaint := ""
	if len(s.errors) > 0 {
		complaint, s.errors = s.errors[0], s.errors[1:]
	} else if s.limit > 0 && len(s.queued())+len(plan.Tasks) > s.limit || time.Since(s.start) < s.crowded {
		complaint = "AssocMaxSubmitJobLimit\nJob violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
	}
	cluster := clusters[strings.LastIndex(clusters, ",")+1:]
	if complaint == "" || s.landAnyway {
		s.arrays++
		for i, task := range plan.Tasks {
			takes := time.Minute + max(0, s.heldFor-time.Since(s.start))
			s.tasks = append(s.tasks, &modelTask{task, fmt.Sprintf("%d_%d", s.arrays, i), cluster, time.Now().Add(takes)})
			timer := time.AfterFunc(takes+s.lag-time.Millisecond, func() {
				r := record.Record{Version: 1, Key: task.Key(), Limits: plan.Limits, Outcome: record.Outcome{Status: record.Unknown, End: record.Timeout}}
				if err := record.Deliver(plan.Out, r); err != nil {
					s.t.Error(err)
				}
			})
			s.t.Cleanup(func() { timer.Stop() })
		}
		s.peak = max(s.peak, len(s.queued()))
	}
	if complaint != "" {
		fmt.Fprintln(cmd.Stderr, "sbatch: error:", complaint)
		return nil, &exec.ExitError{}
	}
	return []byte(strings.TrimSuffix(strconv.Itoa(s.arrays)+";"+cluster, ";") + "\n"), nil
}

const runs = 20

func (s *site) newRace(t *testing.T) *Race {
	s.t, s.start = t, time.Now()
	plan := &race.Plan{Out: t.TempDir(), Limits: record.Limits{TimeMS: 1000, MemoryMiB: 100}}
	for i := range runs {
		task := race.Task{Entrant: "e"}
		task.Instance.Instance = record.Instance{Suite: "s", Class: "c", Name: strconv.Itoa(i)}
		plan.Tasks = append(plan.Tasks, task)
	}
	folder, err := record.Open(plan.Out, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { folder.Close() })
	return &Race{Plan: plan, Folder: folder, Done: func(record.Record) {}, Notices: &s.notices, runner: s.run}
}

func TestEachRunHappensOnce(t *testing.T) {
	const timeout = "Batch job submission failed: Socket timed out on send/recv operation"
	t.Setenv("SQUEUE_STATES", "FAILED")
	for name, c := range map[string]struct {
		site      site
		options   []string
		maxSubmit int
		peak      int
		notice    string
	}{
		"a submit limit":          {site: site{limit: 3}, peak: 3, notice: "smaller waves"},
		"a cap":                   {maxSubmit: 5, peak: 5},
		"other jobs in the queue": {site: site{crowded: time.Hour}, peak: runs, notice: "other jobs fill"},
		"a passing error":         {site: site{errors: []string{"", "something odd"}}, peak: runs, notice: "something odd"},
		"a long outage":           {site: site{errors: slices.Repeat([]string{timeout}, 9)}, peak: runs},
		"an error with a job":     {site: site{errors: []string{"", timeout}, landAnyway: true}, peak: runs},
		"another cluster":         {options: []string{"--clusters=east,west"}, peak: runs},
		"a slow file system":      {site: site{lag: 59 * time.Second}, peak: runs, notice: "file system"},
		"a long wait":             {site: site{reason: "QOSMaxJobsPerUserLimit", heldFor: time.Hour}, peak: runs, notice: "is pending: QOSMaxJobsPerUserLimit"},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				s := &c.site
				r := s.newRace(t)
				r.Options, r.MaxSubmit = c.options, c.maxSubmit
				if err := r.Run(t.Context()); err != nil || len(s.tasks) != runs || len(r.Folder.Records) != runs || s.peak > c.peak {
					t.Errorf("got the error %v, %d tasks, %d records and %d tasks at once", err, len(s.tasks), len(r.Folder.Records), s.peak)
				}
				if !strings.Contains(s.notices.String(), c.notice) {
					t.Errorf("the notices lack %q:\n%s", c.notice, &s.notices)
				}
			})
		})
	}
}

func TestLastingRefusalLetsQueuedJobsFinish(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := &site{errors: append([]string{""}, slices.Repeat([]string{"Invalid account"}, 99)...)}
		r := s.newRace(t)
		err := r.Run(t.Context())
		if err == nil || !strings.Contains(err.Error(), "12 runs could not be submitted") || s.cancelled > 0 || len(r.Folder.Records) != 8 {
			t.Errorf("got the error %v, with %d tasks cancelled and %d records", err, s.cancelled, len(r.Folder.Records))
		}
	})
}

func TestHopelessJobStopsTheRace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := &site{reason: "QOSMaxWallDurationPerJobLimit", heldFor: 1000 * time.Hour}
		err := s.newRace(t).Run(t.Context())
		if err == nil || !strings.Contains(err.Error(), "can never start") || s.cancelled != runs || time.Since(s.start) > time.Minute {
			t.Errorf("got the error %v after %s, with %d tasks cancelled", err, time.Since(s.start), s.cancelled)
		}
	})
}

func TestResumeFindsJobsOnAnotherCluster(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := &site{lag: 30 * time.Second}
		r := s.newRace(t)
		r.Options = []string{"--clusters=west"}
		ctx, lose := context.WithTimeout(t.Context(), time.Second) // this model ignores the cancellation, as a kill would skip it
		defer lose()
		if r.Run(ctx) == nil {
			t.Fatal("the first command was not interrupted")
		}
		r.Options = nil
		if err := r.Run(t.Context()); err != nil || len(s.tasks) != runs {
			t.Errorf("got the error %v and %d tasks, want %d", err, len(s.tasks), runs)
		}
	})
}

func TestMemoryPerCPUReplacesOurs(t *testing.T) {
	for options, want := range map[string]string{"--exclusive": "612M", "--mem-per-cpu=2G": ""} {
		synctest.Test(t, func(t *testing.T) {
			s := &site{}
			r := s.newRace(t)
			r.Options = []string{options}
			if err := r.Run(t.Context()); err != nil || option(s.sbatch, "--mem") != want {
				t.Errorf("got the error %v and %q, want --mem to be %q", err, s.sbatch, want)
			}
		})
	}
}
