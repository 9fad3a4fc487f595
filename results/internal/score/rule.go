package score

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/published"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// A Rule says how runs are scored.
type Rule string

// The rules.
const (
	Complete   Rule = "complete"   // the Challenge's
	Incomplete Rule = "incomplete" // the Challenge's, without credit for proofs
	Area       Rule = "area"       // the Challenge's measure of progress over time, where less is better
	Paper      Rule = "paper"      // section 4 of "Clingcon: The Next Generation"
)

// A Method is a rule, with the unit to which times are truncated.
type Method struct {
	Rule Rule
	Unit time.Duration
}

// CanScore returns an error if the rule needs more than a Challenge published.
func (m Method) CanScore(c *published.Challenge) error {
	if m.Rule == Area && !c.Traced() {
		return fmt.Errorf("%s does not say when each solution was found, which the area rule needs", c.Path)
	}
	return nil
}

// Compare orders two scores, the better first. It overlooks what the order of a sum can change.
func (m Method) Compare(a, b float64) int {
	switch {
	case math.Abs(a-b) < 1e-9:
		return 0
	case m.Rule == Area:
		return cmp.Compare(a, b)
	}
	return cmp.Compare(b, a)
}

// Points returns what run a takes from run b. Under the area rule, which needs both runs measured, the smaller
// area takes the point.
func (m Method) Points(a, b *Run) float64 {
	switch {
	case !a.Answered():
		return 0
	case m.Rule == Incomplete && a.Status == record.Unsatisfiable && (a.Goal.Optimises() || !b.Answered()):
		return 0 // as in the published tables, where only two such proofs on a decision problem share a point
	case !b.Answered(), m.Rule == Incomplete && a.Status.HasSolution() && !b.Status.HasSolution():
		return 1
	case m.Rule == Area:
		return float64(1-m.Compare(a.Points, b.Points)) / 2
	case m.Rule == Paper:
		return m.paperPoints(a, b)
	case m.Rule == Complete && a.Closed() != b.Closed():
		return point(a.Closed())
	case a.Objective.FirstDifference(b.Objective) >= 0:
		return point(a.Goal.Better(a.Objective, b.Objective))
	case m.Rule == Incomplete && a.Goal.Optimises(), m.time(a)+m.time(b) == 0:
		return 0.5
	}
	return float64(m.time(b)) / float64(m.time(a)+m.time(b))
}

func (m Method) paperPoints(a, b *Run) float64 {
	level := a.Objective.FirstDifference(b.Objective)
	if level < 0 {
		return point(m.time(b)-m.time(a) >= 5*time.Second)
	}
	mine, theirs := a.Objective.Float(level), b.Objective.Float(level)
	return point(a.Goal.Better(a.Objective, b.Objective) && 100*math.Abs(mine-theirs) >= math.Abs(mine))
}

// time charges a search that was left open the whole limit, so that giving up or crashing early earns nothing.
func (m Method) time(r *Run) time.Duration {
	ms := r.TimeMS
	if !r.Closed() && !r.Limits.Published {
		ms = r.Limits.TimeMS
	}
	return (time.Duration(ms) * time.Millisecond).Truncate(m.Unit)
}

func point(won bool) float64 {
	if won {
		return 1
	}
	return 0
}
