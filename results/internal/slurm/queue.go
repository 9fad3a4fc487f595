package slurm

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A job is one of our tasks in the queue.
type job struct {
	array, state, partition, reason string
}

// jobName is the same whenever the run folder is, so the queue itself remembers what a killed harness submitted.
func (r *Race) jobName() string {
	dir, err := filepath.EvalSymlinks(r.Plan.Out)
	if err != nil {
		dir = r.Plan.Out
	}
	return fmt.Sprintf("bench-%.6x", sha256.Sum256([]byte(dir)))
}

func (r *Race) selection(cluster string) []string {
	return append(on(cluster), "--name="+r.jobName(), "--user="+strconv.Itoa(os.Getuid()))
}

func (r *Race) clustersFile() string { return filepath.Join(r.workDir(), "clusters.json") }

// usedClusters returns each cluster that may hold jobs of this run folder, whatever the flags of an earlier command were.
func (r *Race) usedClusters() ([]string, error) {
	text, err := os.ReadFile(r.clustersFile())
	if errors.Is(err, os.ErrNotExist) {
		return r.clusters(), nil
	} else if err != nil {
		return nil, err
	}
	var used []string
	if err := json.Unmarshal(text, &used); err != nil {
		return nil, fmt.Errorf("%s is damaged, so delete it: %w", r.clustersFile(), err)
	}
	return used, nil
}

func (r *Race) rememberClusters(clusters ...string) error {
	used, err := r.usedClusters()
	if err != nil {
		return err
	}
	text, err := json.Marshal(slices.Compact(slices.Sorted(slices.Values(append(used, clusters...)))))
	if err != nil {
		return err
	}
	part := r.clustersFile() + ".part"
	if err := os.WriteFile(part, text, 0o666); err != nil {
		return err
	}
	return os.Rename(part, r.clustersFile())
}

// queue returns the tasks of this run folder that are waiting or running.
func (r *Race) queue(ctx context.Context) ([]job, error) {
	clusters, err := r.usedClusters()
	if err != nil {
		return nil, err
	}
	var jobs []job
	for _, cluster := range clusters {
		out, err := r.call(ctx, "squeue", append(r.selection(cluster), "--all", "--array", "--noheader", "--format=%i|%T|%P|%r")...)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(out) {
			if line = strings.TrimSpace(line); line == "" || strings.HasPrefix(line, "CLUSTER:") {
				continue
			}
			var fields [4]string
			copy(fields[:], strings.SplitN(line, "|", len(fields)))
			array, _, _ := strings.Cut(fields[0], "_")
			jobs = append(jobs, job{array, fields[1], fields[2], fields[3]})
		}
	}
	return jobs, nil
}

// hopeless matches the reasons for waiting that no other job's end will lift: the request itself breaks a rule.
var hopeless = regexp.MustCompile(`^(Partition(Config|TimeLimit|NodeLimit|MinNodes|MaxNodes)|BadConstraints|DependencyNeverSatisfied|` +
	`Invalid(Account|QOS)|(Account|QOS)NotAllowed|MaxMemPerLimit|QOSMin\w+|(QOS|Assoc)Max\w+Per(Job|Node)(Limit)?)$`)

func (j job) canNeverStart() bool {
	// Of several partitions, Slurm gives the reason of just one.
	return j.state == "PENDING" && hopeless.MatchString(j.reason) && (!strings.Contains(j.partition, ",") || j.reason == "DependencyNeverSatisfied")
}

// explainPending says why jobs wait, and returns an error once one is sure never to start.
func (r *Race) explainPending(jobs []job) error {
	const grace = 5 * time.Second // a controller may give such a reason until it has looked at the job
	running := slices.ContainsFunc(jobs, func(j job) bool { return j.state != "PENDING" })
	for _, j := range jobs {
		// It is no news that our tasks wait for each other.
		routine := running && slices.Contains([]string{"Resources", "Priority"}, j.reason) || r.Jobs > 0 && j.reason == "Dependency"
		if j.state == "PENDING" && !routine && !slices.Contains([]string{"", "None", "JobArrayTaskLimit"}, j.reason) {
			r.sayOnce(j.reason, "Slurm job %s is pending: %s", j.array, j.reason)
		}
	}
	stuck := slices.IndexFunc(jobs, job.canNeverStart)
	if stuck < 0 || running {
		r.stuckSince = time.Time{}
		return nil
	}
	if r.stuckSince.IsZero() {
		r.stuckSince = time.Now()
	}
	if time.Since(r.stuckSince) < grace {
		return nil
	}
	return fmt.Errorf("the Slurm job %s can never start: its reason is %s. Change --partition, --sbatch or the limits, and run the command again",
		jobs[stuck].array, jobs[stuck].reason)
}

func (r *Race) cancel(ctx context.Context) error {
	ctx, release := context.WithTimeout(ctx, time.Minute)
	defer release()
	clusters, err := r.usedClusters()
	for _, cluster := range clusters {
		_, failure := r.call(ctx, "scancel", r.selection(cluster)...)
		err = errors.Join(err, failure)
	}
	if err != nil {
		fmt.Fprintf(r.Notices, "the Slurm jobs named %s may still run: %v\n", r.jobName(), err)
	} else {
		fmt.Fprintln(r.Notices, "cancelled the Slurm jobs")
	}
	return r.collect()
}
