// Package published reads the results.json files that the MiniZinc Challenge publishes.
package published

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/suite"
	"github.com/clingcon-go/clingcon-go/results/internal/textfile"
)

type document struct {
	Results   results
	Locations struct{ Problems []string }
}

// results holds tables indexed by solver, then by benchmark.
type results struct {
	Solvers, Problems, Kind, Benchmarks []string
	Instances                           [][]int // each problem's benchmarks
	Results                             [][]string
	Times, Objectives                   [][]cell
	StepObjectives                      [][][]cell `json:"step_obj"`
	StepTimes                           [][][]cell `json:"step_times"`
}

// A cell is a number, or a blank string where there is none.
type cell struct{ value record.Objective }

func (c *cell) UnmarshalJSON(data []byte) (err error) {
	if text := strings.Trim(string(data), `" `); text != "" && text != "null" {
		c.value, err = record.ParseObjective(text)
	}
	return err
}

func (c cell) milliseconds() int64 {
	if c.value == nil {
		return 0
	}
	return int64(c.value.Float(0))
}

// Read returns a record for each solver on each instance. The records have no limits, hardware or checks.
func Read(path string) ([]record.Record, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	var doc document
	if err = json.Unmarshal(text, &doc); err == nil {
		err = doc.Results.validate()
	}
	if err != nil {
		return nil, fmt.Errorf("%s is not a results.json of the Challenge: %w", path, err)
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if len(doc.Locations.Problems) > 0 {
		name, _, _ = strings.Cut(doc.Locations.Problems[0], "/")
	}
	records, err := doc.Results.records(suite.Name(name))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return records, nil
}

func (r results) validate() error {
	if len(r.Solvers) == 0 || len(r.Benchmarks) == 0 {
		return errors.New("it lists no solvers or no benchmarks")
	}
	if len(r.Kind) != len(r.Problems) || len(r.Instances) != len(r.Problems) {
		return errors.New(`"kind" and "instances" must have an entry for each problem`)
	}
	for p, benchmarks := range r.Instances {
		for _, b := range benchmarks {
			if b < 0 || b >= len(r.Benchmarks) {
				return fmt.Errorf("%s has the benchmark %d, which is not listed", r.Problems[p], b)
			}
		}
	}
	return errors.Join(full(r, "results", r.Results), full(r, "times", r.Times), full(r, "objectives", r.Objectives))
}

func full[T any](r results, name string, table [][]T) error {
	for s, solver := range r.Solvers {
		if s >= len(table) || len(table[s]) != len(r.Benchmarks) {
			return fmt.Errorf("%q lacks an entry for each benchmark of %s", name, solver)
		}
	}
	return nil
}

func (r results) records(suiteName string) ([]record.Record, error) {
	goals := map[string]record.Goal{"SAT": record.Satisfy, "MIN": record.Minimize, "MAX": record.Maximize}
	var records []record.Record
	for p, problem := range r.Problems {
		goal, ok := goals[r.Kind[p]]
		if !ok {
			return nil, fmt.Errorf("%s is of the unknown kind %q", problem, r.Kind[p])
		}
		for _, b := range r.Instances[p] {
			for s, solver := range r.Solvers {
				key := record.Key{Instance: record.Instance{Suite: suiteName, Class: problem, Name: r.Benchmarks[b]}, Entrant: solver}
				outcome, err := r.outcome(s, b, goal)
				if err != nil {
					return nil, fmt.Errorf("%s: %w", key, err)
				}
				records = append(records, record.Record{Key: key, Goal: goal, Outcome: outcome})
			}
		}
	}
	return records, nil
}

func (r results) outcome(s, b int, goal record.Goal) (record.Outcome, error) {
	o := record.Outcome{Status: record.Unknown, End: record.Finished, TimeMS: r.Times[s][b].milliseconds()}
	switch code := strings.TrimSpace(r.Results[s][b]); code {
	case "S", "SC":
		o.Status = record.Solved
		if goal.Optimises() {
			o.Objective, o.Trace = r.Objectives[s][b].value, r.trace(s, b)
			if o.Objective == nil {
				return o, errors.New("a solution has no objective")
			}
			if code == "SC" {
				o.Status = record.Optimal
			}
		}
	case "C":
		o.Status = record.Unsatisfiable
	case "UNK", "":
		o.End = record.Timeout
	case "ERR", "INC", "MZN": // an error, an incorrect answer, a failure to flatten
		o.End, o.Message = record.Crash, "published as "+code
	default:
		return o, fmt.Errorf("unknown status %q", code)
	}
	if o.Status != record.Unknown && r.Times[s][b].value == nil {
		return o, errors.New("an answer has no time")
	}
	return o, nil
}

// trace returns the improving solutions, which only some years publish.
func (r results) trace(s, b int) []record.Step {
	if s >= min(len(r.StepTimes), len(r.StepObjectives)) || b >= min(len(r.StepTimes[s]), len(r.StepObjectives[s])) {
		return nil
	}
	times, objectives := r.StepTimes[s][b], r.StepObjectives[s][b]
	var trace []record.Step
	for i := range min(len(times), len(objectives)) {
		if objectives[i].value != nil {
			trace = append(trace, record.Step{TimeMS: times[i].milliseconds(), Objective: objectives[i].value})
		}
	}
	return trace
}
