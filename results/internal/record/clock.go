package record

import (
	"math"
	"time"
)

// Replayed returns the run as it would have stood at a new time limit, had everything taken stretch times as long.
// A run that is open then has used the whole limit.
func (r Record) Replayed(limit time.Duration, stretch float64) Record {
	end, original := limit.Milliseconds(), r
	stretched := func(ms int64) int64 { return int64(math.Round(min(float64(ms)*stretch, 1e15))) }
	// What a run was credited with counts as within its limit, though a clock may have shown a little more.
	inTime := func(ms int64) bool { return stretched(min(ms, original.TimeMS, original.Limits.TimeMS)) <= end }

	r.Limits.TimeMS, r.TimeMS, r.Trace = end, stretched(r.TimeMS), nil
	for _, step := range original.Trace {
		if inTime(step.TimeMS) {
			r.Trace = append(r.Trace, Step{stretched(step.TimeMS), step.Objective})
		}
	}
	if !inTime(original.TimeMS) {
		r.Status, r.End, r.Objective, r.Message = Unknown, Timeout, nil, ""
		if len(r.Trace) > 0 {
			r.Status, r.Objective = Solved, r.Trace[len(r.Trace)-1].Objective
		} else if r.Check.Verdict != Invalid {
			r.Check = Check{}
		}
	}
	if !r.Closed() {
		r.TimeMS = end
	}
	return r
}
