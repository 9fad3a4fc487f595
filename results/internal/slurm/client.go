// Package slurm carries out a race as Slurm job arrays, one task for each run.
//
// The nodes must see the run folder, the suite, the solvers and this binary at the paths that the submitting
// machine does.
package slurm

import (
	"context"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
)

// call runs one of Slurm's commands.
func call(ctx context.Context, name string, args ...string) (string, error) {
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", strings.TrimSpace(name+" failed "+strings.TrimSpace(stderr.String())), err)
	}
	return string(out), nil
}

// A cluster is the settings that bear on a submission.
type cluster struct {
	maxArraySize    int
	maxJobCount     int
	schedulesMemory bool
}

func readCluster(ctx context.Context) (cluster, error) {
	config, err := call(ctx, "scontrol", "show", "config")
	if err != nil {
		return cluster{}, fmt.Errorf("--slurm needs a running Slurm: %w", err)
	}
	return parseCluster(config)
}

func parseCluster(config string) (cluster, error) {
	settings := map[string]string{}
	for line := range strings.Lines(config) {
		if key, value, ok := strings.Cut(line, "="); ok {
			settings[strings.TrimSpace(key)] = strings.TrimSpace(value)
		}
	}
	c := cluster{schedulesMemory: strings.Contains(strings.ToUpper(settings["SelectTypeParameters"]), "MEMORY")}
	c.maxJobCount, _ = strconv.Atoi(settings["MaxJobCount"]) // 0 stands for no known limit
	c.maxArraySize, _ = strconv.Atoi(settings["MaxArraySize"])
	if c.maxArraySize < 1 {
		return c, fmt.Errorf("this Slurm allows no job arrays: MaxArraySize is %q", settings["MaxArraySize"])
	}
	for parameter := range strings.SplitSeq(settings["SchedulerParameters"], ",") {
		if value, ok := strings.CutPrefix(parameter, "max_array_tasks="); ok {
			if n, err := strconv.Atoi(value); err == nil && n > 0 {
				c.maxArraySize = min(c.maxArraySize, n)
			}
		}
	}
	return c, nil
}
