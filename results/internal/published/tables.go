package published

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/suite"
)

// tables are the results from 2011 on, indexed by solver and then by benchmark.
type tables struct {
	Solvers, Problems, Kind []string
	Benchmarks              []label
	Instances               [][]int // each problem's benchmarks
	Results                 [][]string
	Times, Objectives       [][]cell
	StepObjectives          [][][]cell `json:"step_obj"`
	StepTimes               [][][]cell `json:"step_times"`
	Scores                  [][][]cell // what one solver takes from another

	Fixed    []cell `json:"fd_solvers"`
	Free     []cell `json:"free_solvers"`
	Parallel []cell `json:"par_solvers"`
	Open     []cell `json:"open_solvers"`
	Local    []cell `json:"local_solvers"`
}

// A label is a name, which a file may give as a number.
type label string

func (l *label) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, (*string)(l)) != nil {
		*l = label(data)
	}
	return nil
}

func (c *Challenge) readTables(results, locations json.RawMessage) error {
	var t tables
	err := json.Unmarshal(results, &t)
	if err == nil {
		err = t.validate()
	}
	if err != nil {
		return c.foreign(err)
	}
	var files struct{ Instances []string }
	_ = json.Unmarshal(locations, &files) // they only add other names, and their shape varies
	unit := time.Millisecond
	if c.before("2013") || !suite.IsYear(c.Suite) && t.looksEarly() {
		unit = time.Second
	}
	c.Limit = 20 * time.Minute
	if c.before("2015") || unit == time.Second {
		c.Limit = earlyLimit
	}
	for p, problem := range t.Problems {
		for _, b := range t.Instances[p] {
			in := c.addInstance(problem, string(t.Benchmarks[b]))
			if b < len(files.Instances) {
				c.addLocation(in, files.Instances[b])
			}
			if err := c.readBenchmark(t, in, t.Kind[p], b, unit); err != nil {
				return err
			}
		}
	}
	for category, listed := range map[Category][]cell{Fixed: t.Fixed, Free: t.Free, Parallel: t.Parallel, Open: t.Open, Local: t.Local} {
		for s, solver := range t.Solvers {
			if s < len(listed) && (listed[s] == "true" || listed[s] == "1") {
				c.members[category] = append(c.members[category], solver)
			}
		}
	}
	return nil
}

func (c *Challenge) readBenchmark(t tables, in record.Instance, kind string, b int, unit time.Duration) error {
	for s, solver := range t.Solvers {
		key := record.Key{Instance: in, Entrant: solver}
		trace, err := t.trace(s, b, unit)
		if err != nil {
			return fmt.Errorf("%s: %s: %w", c.Path, key, err)
		}
		if err := c.add(result{key, kind, t.Results[s][b], t.Times[s][b], t.Objectives[s][b], unit, trace}); err != nil {
			return err
		}
	}
	if c.Remark == "" && t.rewardsWorse(c.Records[len(c.Records)-len(t.Solvers):], b) {
		c.Remark = fmt.Sprintf("The published scores of %s give the worse of two unproved solutions a part of the point. "+
			"These keep to the written rule, which gives it none, so the totals differ.", c.Suite)
	}
	return nil
}

func (t tables) validate() error {
	if len(t.Solvers) == 0 || len(t.Benchmarks) == 0 {
		return errors.New("it lists no solvers or no benchmarks")
	}
	if len(t.Kind) != len(t.Problems) || len(t.Instances) != len(t.Problems) {
		return errors.New(`"kind" and "instances" must have an entry for each problem`)
	}
	for p, benchmarks := range t.Instances {
		for _, b := range benchmarks {
			if b < 0 || b >= len(t.Benchmarks) {
				return fmt.Errorf("%s has the benchmark %d, which is not listed", t.Problems[p], b)
			}
		}
	}
	return errors.Join(full(t, "results", t.Results), full(t, "times", t.Times), full(t, "objectives", t.Objectives))
}

func full[T any](t tables, name string, table [][]T) error {
	for s, solver := range t.Solvers {
		if s >= len(table) || len(table[s]) != len(t.Benchmarks) {
			return fmt.Errorf("%q lacks an entry for each benchmark of %s", name, solver)
		}
	}
	return nil
}

// looksEarly recognises the years that count in seconds by their codes, or by a run that lasted their whole limit.
func (t tables) looksEarly() bool {
	for s := range t.Solvers {
		for b, code := range t.Results[s] {
			if slices.Contains([]string{"SU", "UC", "UU"}, code) || t.Times[s][b] == "900" && strings.HasPrefix(code, "UNK") {
				return true
			}
		}
	}
	return false
}

// trace returns the improving solutions, which only some years publish.
func (t tables) trace(s, b int, unit time.Duration) ([]record.Step, error) {
	if s >= min(len(t.StepTimes), len(t.StepObjectives)) || b >= min(len(t.StepTimes[s]), len(t.StepObjectives[s])) {
		return nil, nil
	}
	times, objectives := t.StepTimes[s][b], t.StepObjectives[s][b]
	var trace []record.Step
	for i := range min(len(times), len(objectives)) {
		ms, timeErr := times[i].milliseconds(unit)
		objective, err := objectives[i].number()
		if err := errors.Join(timeErr, err); err != nil {
			return nil, err
		}
		if objective != nil {
			trace = append(trace, record.Step{TimeMS: ms, Objective: objective})
		}
	}
	return trace, nil
}

// rewardsWorse reports whether, of two unproved solutions to a benchmark, the file's own scores give the worse any points.
func (t tables) rewardsWorse(runs []record.Record, b int) bool {
	for s, worse := range runs {
		for o, better := range runs {
			if worse.Closed() || better.Closed() || !worse.Goal.Better(better.Objective, worse.Objective) ||
				s >= len(t.Scores) || o >= len(t.Scores[s]) || b >= len(t.Scores[s][o]) {
				continue
			}
			if points, _ := t.Scores[s][o][b].number(); points != nil && points.Float(0) > 0 {
				return true
			}
		}
	}
	return false
}
