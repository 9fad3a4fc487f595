package slurm

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/race"
)

// A feeder keeps the queue filled with as many tasks as the site lets one user have there.
type feeder struct {
	*Race
	settings settings
	todo     []race.Task
	sent     []race.Task
	arrays   []string // the ids of all that it submitted
	cluster  string   // where they went, if Slurm said

	most, wave int       // tasks in the queue: the cap, and what sbatch has lately accepted
	shrunk     time.Time // when the wave last shrank

	unsure   []race.Task // a failed sbatch may have queued these all the same
	failures int         // in a row
	failing  time.Time   // since when
	retry    time.Time
	gaveUp   error
}

func (r *Race) newFeeder(s settings) *feeder {
	f := &feeder{Race: r, settings: s, todo: r.Plan.Pending(r.Folder)}
	f.most = max(1, len(f.todo))
	if s.maxJobCount > 0 { // each task counts as a job, and the other users need room too
		f.most = min(f.most, max(1, s.maxJobCount/2))
	}
	if r.MaxSubmit > 0 {
		f.most = min(f.most, r.MaxSubmit)
	}
	f.wave = f.most
	return f
}

func (f *feeder) done() bool { return len(f.todo) == 0 || f.gaveUp != nil }

// feed submits an array if there is room for one, and reports whether it is worth calling again at once.
func (f *feeder) feed(ctx context.Context, queue []job) (again bool, err error) {
	if f.done() || time.Now().Before(f.retry) {
		return false, nil
	}
	if unsure := f.unsure; unsure != nil {
		f.unsure = nil
		if i := slices.IndexFunc(queue, func(j job) bool { return !slices.Contains(f.arrays, j.array) }); i >= 0 {
			f.accepted(queue[i].array, unsure)
			return true, nil
		}
		f.todo = slices.DeleteFunc(f.todo, func(t race.Task) bool { return f.Folder.Has(t.Key()) })
	}
	if time.Since(f.shrunk) > 10*time.Minute { // the user's other jobs may have left the queue
		f.wave = f.most
	}
	wanted := min(len(f.todo), f.settings.maxArraySize)
	size := min(wanted, f.wave-len(queue))
	if size <= 0 || size < wanted && size < f.wave/4 { // a trickle of tiny arrays would tax the controller
		return false, nil
	}
	previous := ""
	if n := len(f.arrays); n > 0 && slices.ContainsFunc(queue, func(j job) bool { return j.array == f.arrays[n-1] }) {
		previous = f.arrays[n-1]
	}
	tasks := slices.Clone(f.todo[:size])
	id, err := f.submit(ctx, tasks, previous)
	if _, refused := errors.AsType[*exec.ExitError](err); refused {
		return f.refused(err, tasks, len(queue)), nil
	}
	if err == nil {
		f.accepted(id, tasks)
	}
	return true, err
}

func (f *feeder) accepted(id string, tasks []race.Task) {
	f.arrays, f.sent, f.todo, f.failures = append(f.arrays, id), append(f.sent, tasks...), f.todo[len(tasks):], 0
	fmt.Fprintf(f.Notices, "submitted Slurm job %s, with %d of the runs\n", id, len(tasks))
}

// What sbatch says when the queue has no room, when it may have none, and when the controller is away or busy.
var (
	full      = regexp.MustCompile(`(?i)SubmitJob|temporarily (unavailable|unable)|unable to create job record`)
	maybeFull = regexp.MustCompile(`(?i)submit limit|too many jobs`)
	away      = regexp.MustCompile(`(?i)timed out|unable to contact|standby mode|zero bytes|connection (refused|reset)|try again`)
	otherRule = regexp.MustCompile(`(QOS|Assoc)(Max|Min|Grp)\w+`)
)

// refused decides what to do after sbatch failed, and reports whether to try again at once.
func (f *feeder) refused(err error, tasks []race.Task, queued int) bool {
	const patience, fewTries = 10 * time.Minute, 4
	text := err.Error()
	noRoom := full.MatchString(text) || maybeFull.MatchString(text) && !otherRule.MatchString(text)
	if noRoom {
		f.wave, f.shrunk = max(1, queued+len(tasks)/2), time.Now()
		f.sayOnce("full", "Slurm has no room for %d more tasks, so they go in smaller waves; --max-submit sets a cap (%v)", len(tasks), err)
		if len(tasks) > 1 || queued > 0 {
			return len(tasks) > 1
		}
	}
	if f.failures++; f.failures == 1 {
		f.failing = time.Now()
	}
	f.retry = time.Now().Add(min(time.Second<<min(f.failures-1, 6), time.Minute))
	switch {
	case full.MatchString(text):
		f.sayOnce("crowded", "other jobs fill the queue's limit: waiting until Slurm takes one of ours")
	case noRoom || away.MatchString(text):
		if time.Since(f.failing) > patience {
			f.gaveUp = err
		}
	case f.failures >= fewTries:
		f.gaveUp = err
	}
	if !noRoom && f.gaveUp == nil {
		f.unsure = tasks
		f.sayOnce(text, "%v; trying again", err)
	}
	return false
}
