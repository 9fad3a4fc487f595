package score

import (
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// The Challenge's weights for the three things that a run may still lack.
const (
	solutionWeight = 0.25
	qualityWeight  = 0.5
	proofWeight    = 0.25
)

// measureAreas gives each run its area: the integral over time of what it still lacked, in seconds. A solution's
// quality runs from the worst first solution of the heat to the best last one.
func (m Method) measureAreas(runs []*Run) {
	var worst, best record.Objective
	for _, r := range runs {
		if !r.Answered() || r.Objective == nil {
			continue
		}
		if first := steps(r)[0].Objective; worst == nil || r.Goal.Better(worst, first) {
			worst = first
		}
		if best == nil || r.Goal.Better(r.Objective, best) {
			best = r.Objective
		}
	}
	for _, r := range runs {
		r.Points = m.area(r, worst, best)
	}
}

func (m Method) area(r *Run, worst, best record.Objective) float64 {
	end := r.Limits.Time().Seconds()
	if r.Closed() {
		end = m.seconds(r.TimeMS)
	}
	if !r.Answered() || r.Objective == nil {
		return end
	}
	trace, level := steps(r), worst.FirstDifference(best)
	area := (solutionWeight+qualityWeight)*m.seconds(trace[0].TimeMS) + proofWeight*end
	for i, step := range trace {
		until := end
		if i+1 < len(trace) {
			until = m.seconds(trace[i+1].TimeMS)
		}
		if level >= 0 && level < len(step.Objective) {
			gap := (step.Objective.Float(level) - best.Float(level)) / (worst.Float(level) - best.Float(level))
			area += qualityWeight * gap * (until - m.seconds(step.TimeMS))
		}
	}
	return area
}

// steps returns a run's solutions. Without a trace, all that is sure is that it had its last one at its end.
func steps(r *Run) []record.Step {
	if len(r.Trace) == 0 {
		return []record.Step{{TimeMS: r.TimeMS, Objective: r.Objective}}
	}
	return r.Trace
}

func (m Method) seconds(ms int64) float64 {
	return (time.Duration(ms) * time.Millisecond).Truncate(m.Unit).Seconds()
}
