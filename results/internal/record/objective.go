package record

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Goal is what an instance asks for.
type Goal string

// The goals.
const (
	Satisfy  Goal = "satisfy"
	Minimize Goal = "minimize"
	Maximize Goal = "maximize"
)

// Optimises reports whether solutions have an objective.
func (g Goal) Optimises() bool { return g == Minimize || g == Maximize }

// Better reports whether a is strictly better than b. A missing objective is neither better nor worse than another.
func (g Goal) Better(a, b Objective) bool {
	level := a.FirstDifference(b)
	return g.Optimises() && level >= 0 && (compare(a[level], b[level]) < 0) == (g == Minimize)
}

// An Objective holds one value per priority, highest first. The values stay text, so that neither 64-bit
// integers nor floats are rounded.
type Objective []json.Number

// ParseObjective reads numbers separated by spaces.
func ParseObjective(text string) (Objective, error) {
	var o Objective
	for field := range strings.FieldsSeq(text) {
		if f, err := strconv.ParseFloat(field, 64); err != nil || math.IsInf(f, 0) || !json.Valid([]byte(field)) {
			return nil, fmt.Errorf("%q is not a number", field)
		}
		o = append(o, json.Number(field))
	}
	if o == nil {
		return nil, errors.New("the objective is empty")
	}
	return o, nil
}

func (o Objective) String() string {
	words := make([]string, len(o))
	for i, v := range o {
		words[i] = v.String()
	}
	return strings.Join(words, " ")
}

// Float returns the value at a priority level, rounded if need be.
func (o Objective) Float(level int) float64 {
	f, _ := o[level].Float64() // a JSON number fails only by overflow, and then gives an infinity
	return f
}

// FirstDifference returns the highest priority level at which two objectives differ, or -1.
func (o Objective) FirstDifference(other Objective) int {
	for level := range min(len(o), len(other)) {
		if compare(o[level], other[level]) != 0 {
			return level
		}
	}
	return -1
}

func compare(a, b json.Number) int {
	x, errX := a.Int64()
	y, errY := b.Int64()
	if errX == nil && errY == nil {
		return cmp.Compare(x, y)
	}
	// Solvers print floats to different precisions, which must not make one of them better.
	const tolerance = 1e-6
	f, _ := a.Float64()
	g, _ := b.Float64()
	if math.Abs(f-g) <= tolerance*max(1, math.Abs(f), math.Abs(g)) {
		return 0
	}
	return cmp.Compare(f, g)
}

// A Step is an improving solution. It is stored as [milliseconds, objective...].
type Step struct {
	TimeMS    int64
	Objective Objective
}

// MarshalJSON implements [json.Marshaler].
func (s Step) MarshalJSON() ([]byte, error) {
	return json.Marshal(append(Objective{json.Number(strconv.FormatInt(s.TimeMS, 10))}, s.Objective...))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (s *Step) UnmarshalJSON(data []byte) error {
	var numbers Objective
	err := json.Unmarshal(data, &numbers)
	if err != nil || len(numbers) < 2 {
		return fmt.Errorf("the step %s is not [milliseconds, objective]", data)
	}
	s.Objective = numbers[1:]
	s.TimeMS, err = numbers[0].Int64()
	return err
}

// Improve notes a solution, and reports whether it is the best so far.
func (o *Outcome) Improve(goal Goal, step Step) bool {
	if o.Status.HasSolution() && !goal.Better(step.Objective, o.Objective) {
		return false
	}
	o.Status, o.Objective, o.TimeMS = Solved, step.Objective, step.TimeMS
	if step.Objective != nil {
		o.Trace = append(o.Trace, step)
	}
	return true
}
