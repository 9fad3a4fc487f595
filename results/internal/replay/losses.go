package replay

import (
	"cmp"
	"maps"
	"slices"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

// A Lack is why a run was beaten.
type Lack string

// The lacks.
const (
	RightAnswer    Lack = "a right answer"
	Solution       Lack = "a solution"
	BetterSolution Lack = "a better solution"
	Proof          Lack = "the proof"
	Speed          Lack = "speed"
)

// Lacks lists them, the gravest first.
var Lacks = []Lack{RightAnswer, Solution, BetterSolution, Proof, Speed}

// A Loss is how one of our entrants was beaten in a class, or on an instance.
type Loss struct {
	Class    string `json:"class"`
	Instance string `json:"instance,omitempty"`
	// Points is the sum of the margins by which published entrants beat it.
	Points float64      `json:"points"`
	Runs   int          `json:"runs"` // that were beaten
	Lacked map[Lack]int `json:"lacked"`
	// Closer is the published entrant that closed the most of those, the fastest among equals.
	Closer   string  `json:"closed_by,omitempty"`
	ClosedMS []int64 `json:"closed_ms,omitempty"` // ascending

	closings map[string][]int64
}

// Losses returns where an entrant was beaten, worst first.
func (r *Replay) Losses(entrant string, byInstance bool) []*Loss {
	losses := map[[2]string]*Loss{}
	for _, in := range r.Instances {
		key := [2]string{in.Class}
		if byInstance {
			key[1] = in.Name
		}
		for _, heat := range in.Heats {
			ours := heat.Runs[entrant]
			if ours == nil {
				continue
			}
			rivals := slices.DeleteFunc(heat.Sorted(), func(run *score.Run) bool { return r.Ours(run.Entrant) })
			margin, lack := r.defeat(ours, rivals)
			if margin == 0 {
				continue
			}
			if losses[key] == nil {
				losses[key] = &Loss{Class: key[0], Instance: key[1], Lacked: map[Lack]int{}, closings: map[string][]int64{}}
			}
			losses[key].add(margin/float64(len(in.Heats)), lack, rivals)
		}
	}
	for _, l := range losses {
		l.findCloser()
	}
	return slices.SortedFunc(maps.Values(losses), func(a, b *Loss) int {
		return cmp.Or(cmp.Compare(b.Points, a.Points), cmp.Compare(a.Class, b.Class), cmp.Compare(a.Instance, b.Instance))
	})
}

// defeat returns by how much the rivals that beat a run did so, and the gravest thing that it lacked.
func (r *Replay) defeat(ours *score.Run, rivals []*score.Run) (sum float64, gravest Lack) {
	gravest = Speed
	for _, rival := range rivals {
		if margin := r.Method.Points(rival, ours) - r.Method.Points(ours, rival); margin > 0 {
			sum += margin
			if lack := lacked(ours, rival); slices.Index(Lacks, lack) < slices.Index(Lacks, gravest) {
				gravest = lack
			}
		}
	}
	return sum, gravest
}

func lacked(ours, rival *score.Run) Lack {
	switch {
	case ours.Wrong != "":
		return RightAnswer
	case ours.Status == record.Unknown && rival.Status.HasSolution():
		return Solution
	case ours.Goal.Better(rival.Objective, ours.Objective):
		return BetterSolution
	case rival.Closed() && !ours.Closed():
		return Proof
	}
	return Speed
}

func (l *Loss) add(points float64, lack Lack, rivals []*score.Run) {
	l.Points += points
	l.Runs++
	l.Lacked[lack]++
	for _, rival := range rivals {
		if rival.Closed() {
			l.closings[rival.Entrant] = append(l.closings[rival.Entrant], rival.TimeMS)
		}
	}
}

func (l *Loss) findCloser() {
	total := func(times []int64) (sum int64) {
		for _, ms := range times {
			sum += ms
		}
		return sum
	}
	for _, rival := range slices.Sorted(maps.Keys(l.closings)) {
		times := l.closings[rival]
		if cmp.Or(cmp.Compare(len(l.ClosedMS), len(times)), cmp.Compare(total(times), total(l.ClosedMS))) < 0 {
			l.Closer, l.ClosedMS = rival, slices.Sorted(slices.Values(times))
		}
	}
}
