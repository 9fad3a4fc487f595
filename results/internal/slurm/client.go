// Package slurm carries out a race as Slurm job arrays, one task for each run.
//
// The nodes must see the run folder, the suite, the solvers and this binary at the paths that the submitting
// machine does.
package slurm

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A runner starts a command and returns its output. Tests put a model of Slurm in its place.
type runner func(cmd *exec.Cmd) ([]byte, error)

// call runs one of Slurm's commands.
func (r *Race) call(ctx context.Context, name string, args ...string) (string, error) {
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stderr, cmd.Env = &stderr, slices.DeleteFunc(os.Environ(), func(variable string) bool { return misleads(name, variable) })
	run := r.runner
	if run == nil {
		run = (*exec.Cmd).Output
	}
	out, err := run(cmd)
	if err != nil {
		return "", fmt.Errorf("%s: %w", strings.Join(strings.Fields(name+" failed "+stderr.String()), " "), err)
	}
	return string(out), nil
}

// misleads reports whether an environment variable would hide our jobs from a command, or keep sbatch from returning.
func misleads(command, variable string) bool {
	if command == "sbatch" {
		return strings.HasPrefix(variable, "SBATCH_WAIT=")
	}
	return strings.HasPrefix(variable, strings.ToUpper(command)+"_") || strings.HasPrefix(variable, "SLURM_CLUSTERS=")
}

// clusters returns those that sbatch may send a job to. The local one has no name.
func (r *Race) clusters() []string {
	list := cmp.Or(os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS"))
	option := regexp.MustCompile(`^(?:-M\s*|--clusters?(?:=|$))(.*)`)
	for i, text := range r.Options {
		if m := option.FindStringSubmatch(text); m != nil {
			if list = m[1]; list == "" && i+1 < len(r.Options) {
				list = r.Options[i+1]
			}
		}
	}
	return strings.Split(list, ",")
}

// on returns the arguments that point a command at a cluster.
func on(cluster string) []string {
	if cluster == "" {
		return nil
	}
	return []string{"--clusters=" + cluster}
}

// settings are those of a cluster that bear on a submission.
type settings struct {
	maxArraySize    int
	maxJobCount     int
	schedulesMemory bool
}

// readSettings returns the tightest settings of the clusters that may get the jobs.
func (r *Race) readSettings(ctx context.Context) (tightest settings, err error) {
	for i, cluster := range r.clusters() {
		if cluster == "all" { // scontrol asks only one
			cluster = ""
		}
		config, err := r.call(ctx, "scontrol", append(on(cluster), "show", "config")...)
		if err != nil {
			return tightest, fmt.Errorf("--slurm needs a running Slurm: %w", err)
		}
		s, err := parseSettings(config)
		if err != nil {
			return tightest, err
		}
		if i > 0 {
			s = settings{min(s.maxArraySize, tightest.maxArraySize), min(s.maxJobCount, tightest.maxJobCount), s.schedulesMemory || tightest.schedulesMemory}
		}
		tightest = s
	}
	return tightest, nil
}

func parseSettings(config string) (settings, error) {
	values := map[string]string{}
	for line := range strings.Lines(config) {
		if key, value, ok := strings.Cut(line, "="); ok {
			values[strings.TrimSpace(key)] = strings.TrimSpace(value)
		}
	}
	c := settings{schedulesMemory: strings.Contains(strings.ToUpper(values["SelectTypeParameters"]), "MEMORY")}
	c.maxJobCount, _ = strconv.Atoi(values["MaxJobCount"]) // 0 stands for no known limit
	c.maxArraySize, _ = strconv.Atoi(values["MaxArraySize"])
	if c.maxArraySize < 1 {
		return c, fmt.Errorf("this Slurm allows no job arrays: MaxArraySize is %q", values["MaxArraySize"])
	}
	for parameter := range strings.SplitSeq(values["SchedulerParameters"], ",") {
		if value, ok := strings.CutPrefix(parameter, "max_array_tasks="); ok {
			if n, err := strconv.Atoi(value); err == nil && n > 0 {
				c.maxArraySize = min(c.maxArraySize, n)
			}
		}
	}
	return c, nil
}
