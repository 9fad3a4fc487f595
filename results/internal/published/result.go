package published

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// A cell is a string or a number, as text. It is empty where the file has a blank or a null.
type cell string

func (c *cell) UnmarshalJSON(data []byte) error {
	if text := strings.Trim(string(data), `" `); text != "null" {
		*c = cell(text)
	}
	return nil
}

func (c cell) number() (record.Objective, error) {
	if c == "" {
		return nil, nil
	}
	return record.ParseObjective(string(c))
}

func (c cell) milliseconds(unit time.Duration) (int64, error) {
	const most = 1e12 // so that it fits a time.Duration
	value, err := c.number()
	if value == nil {
		return 0, err
	}
	ms := value.Float(0) * float64(unit.Milliseconds())
	if ms < 0 || ms > most {
		return 0, fmt.Errorf("%s is no time", c)
	}
	return int64(math.Round(ms)), nil
}

// A result is what a file of any year says of one run.
type result struct {
	key             record.Key
	kind            string
	code            string
	time, objective cell
	unit            time.Duration
	trace           []record.Step
}

func (c *Challenge) add(r result) error {
	goal, ok := map[string]record.Goal{"SAT": record.Satisfy, "MIN": record.Minimize, "MAX": record.Maximize}[r.kind]
	if !ok {
		return fmt.Errorf("%s: %s is of the unknown kind %q", c.Path, r.key.Class, r.kind)
	}
	outcome, err := r.outcome(goal, c.Limit)
	if err != nil {
		return fmt.Errorf("%s: %s: %w", c.Path, r.key, err)
	}
	limits := record.Limits{TimeMS: c.Limit.Milliseconds(), Published: true}
	c.Records = append(c.Records, record.Record{Key: r.key, Goal: goal, Outcome: outcome, Limits: limits})
	return nil
}

func (r result) outcome(goal record.Goal, limit time.Duration) (record.Outcome, error) {
	o := record.Outcome{Status: record.Unknown, End: record.Finished}
	var err error
	o.TimeMS, err = r.time.milliseconds(r.unit)
	// S is for a solution and C for a complete search. The early years write U for the lack of either.
	switch code := strings.TrimSpace(r.code); {
	case code == "S", code == "SU", code == "SC" && !goal.Optimises():
		o.Status = record.Solved
	case code == "SC":
		o.Status = record.Optimal
	case code == "C", code == "UC":
		o.Status = record.Unsatisfiable
	case code == "", code == "U", code == "UU", strings.HasPrefix(code, "UNK"):
		o.End = record.Timeout
		return o, nil
	case failure(code):
		o.End, o.Message = record.Crash, "published as "+code
		return o, nil
	default:
		return o, fmt.Errorf("unknown status %q", code)
	}
	if err != nil {
		return o, err
	}
	if r.time == "" {
		if o.Status != record.Solved || !goal.Optimises() {
			return o, errors.New("an answer has no time")
		}
		o.TimeMS = limit.Milliseconds()
	}
	if !o.Status.HasSolution() || !goal.Optimises() {
		return o, nil
	}
	o.Trace = r.trace
	switch o.Objective, err = r.objective.number(); {
	case o.Objective != nil:
	case r.unit == time.Second: // the early years list such runs, and there is nothing to score them by
		return record.Outcome{Status: record.Unknown, End: record.Crash, Message: "published without an objective"}, nil
	case err == nil:
		err = errors.New("a solution has no objective")
	}
	return o, err
}

// failure reports whether a code stands for an error, an incorrect answer or a failure to flatten.
func failure(code string) bool {
	switch code {
	case "E", "I", "FE", "MZN", "FLATTENING_ERROR":
		return true
	}
	return strings.HasPrefix(code, "ERR") || strings.HasPrefix(code, "INC")
}
