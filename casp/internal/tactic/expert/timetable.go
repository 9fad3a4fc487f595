package expert

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Timetable has a mode and a start for each activity of a schedule.
type Timetable struct {
	Modes  []int32
	Starts []int64
}

// NewTimetable returns one for so many activities.
func NewTimetable(activities int) Timetable {
	return Timetable{make([]int32, activities), make([]int64, activities)}
}

// Clone returns a copy.
func (t Timetable) Clone() Timetable { return Timetable{slices.Clone(t.Modes), slices.Clone(t.Starts)} }

// Read takes it from an assignment.
func (t Timetable) Read(s *structure.Schedule, values model.Assignment) {
	isUnmet := func(c structure.Choice) bool { return values.Value(c.X) != c.Value }
	for i, a := range s.Activities {
		t.Starts[i] = min(max(values.Value(a.Start), -structure.Moderate), structure.Moderate)
		t.Modes[i] = int32(max(0, slices.IndexFunc(a.Modes, func(m structure.Mode) bool { return !slices.ContainsFunc(m.Choices, isUnmet) })))
	}
}

// Write puts it into an assignment, and returns the ticks that this takes.
func (t Timetable) Write(s *structure.Schedule, values model.Assignment) int64 {
	written := len(s.Activities)
	for i := range s.Activities {
		a := &s.Activities[i]
		Set(values, a.Start, t.Starts[i])
		for _, c := range a.Modes[t.Modes[i]].Choices {
			Set(values, c.X, c.Value)
			written++
		}
	}
	return int64(written / 3)
}

// Score returns by how much it misses deadlines, and what it costs.
func (t Timetable) Score(s *structure.Schedule) (score Score) {
	for i := range s.Activities {
		a := &s.Activities[i]
		score.Fault = max(score.Fault, t.Starts[i]-a.Deadline)
		score.Cost += a.Weight*t.Starts[i] + a.Modes[t.Modes[i]].Cost
	}
	return score
}

// ScopeOf returns the variables of a schedule's modes, and those of its starts.
func ScopeOf(s *structure.Schedule) (decisions, followers []model.Var) {
	for _, a := range s.Activities {
		for _, c := range a.Modes[0].Choices {
			decisions = append(decisions, c.X.Var)
		}
		if a.Start.Coef != 0 {
			followers = append(followers, a.Start.Var)
		}
	}
	return decisions, followers
}

// Remaining returns, for each activity, the least time from its start to that of the last one after it.
func Remaining(s *structure.Schedule) []int64 {
	remaining := make([]int64, len(s.Activities))
	for i, a := range slices.Backward(s.Activities) {
		for k, next := range a.Successors {
			least := a.Modes[0].Lags[k]
			for _, m := range a.Modes {
				least = min(least, m.Lags[k])
			}
			remaining[i] = max(remaining[i], least+remaining[next])
		}
	}
	return remaining
}

// Sink returns the only activity that has a weight, such as a makespan, or -1.
func Sink(s *structure.Schedule) int {
	isWeighed := func(a structure.Activity) bool { return a.Weight > 0 }
	if sink := slices.IndexFunc(s.Activities, isWeighed); !slices.ContainsFunc(s.Activities[sink+1:], isWeighed) {
		return sink
	}
	return -1
}
