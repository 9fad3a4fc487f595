package replay

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

// A Calibration names a solver that ran both on our machine and on the Challenge's.
type Calibration struct {
	Label   string `json:"label"`   // ours
	Entrant string `json:"entrant"` // the published one
}

// A pair is that solver's two runs on an instance.
type pair struct {
	ours, theirs record.Record
	limit        time.Duration // of the replay
}

// stretch returns the factor on our times at which the solver ties with itself, over all the years.
func (c *Calibration) stretch(entries []entry, o Options) (float64, error) {
	const least, most = 0.001, 1000
	pairs, err := c.pairs(entries, o.Cut)
	if err != nil {
		return 0, err
	}
	method := score.Method{Rule: score.Complete, Unit: o.Method.Unit}
	// edge returns the stretch at which a condition on our lead stops holding.
	edge := func(holds func(lead float64) bool) float64 {
		low, high := float64(least), float64(most)
		for high/low > 1+1e-5 {
			if middle := math.Sqrt(low * high); holds(lead(pairs, middle, method)) {
				low = middle
			} else {
				high = middle
			}
		}
		return low
	}
	// Truncated times make the lead a step function, so a tie may be a range.
	const rounding = 1e-9
	from := edge(func(lead float64) bool { return lead > rounding })
	to := edge(func(lead float64) bool { return lead > -rounding })
	if from <= least*1.01 || to >= most/1.01 {
		return 0, fmt.Errorf("no one stretch from %g to %d makes %s tie with %s: run it on more instances, or set --stretch",
			least, most, c.Label, c.Entrant)
	}
	// Three digits, so that --stretch can repeat the result.
	return strconv.ParseFloat(strconv.FormatFloat(math.Sqrt(from*to), 'g', 3, 64), 64)
}

func (c *Calibration) pairs(entries []entry, cut time.Duration) ([]pair, error) {
	switch {
	case !slices.ContainsFunc(entries, func(e entry) bool { return len(only([]string{c.Label}, e.ours)) > 0 }):
		return nil, fmt.Errorf("--calibrate: none of our entrants on these instances is called %q", c.Label)
	case !slices.ContainsFunc(entries, func(e entry) bool { return e.challenge.Has(c.Entrant) }):
		return nil, fmt.Errorf("--calibrate: no published entrant is called %q", c.Entrant)
	}
	var pairs []pair
	for _, e := range entries {
		theirs := map[record.Instance]record.Record{}
		for _, r := range only([]string{c.Entrant}, e.challenge.Records) {
			theirs[r.Instance] = r
		}
		traced := e.challenge.Traced()
		for _, ours := range only([]string{c.Label}, e.ours) {
			// A failure says nothing of a machine's speed, and nor does a solution without its time.
			if other, ok := theirs[ours.Instance]; ok && !ours.Failed() && !other.Failed() && (traced || other.Closed() && ours.Closed()) {
				pairs = append(pairs, pair{ours, other, e.limit(cut)})
			}
		}
	}
	return pairs, nil
}

// lead returns the points that our runs take, less those that they lose. Both sides stop where our stretched run does:
// otherwise the longer limit would pass for a faster machine.
func lead(pairs []pair, stretch float64, method score.Method) float64 {
	sum := 0.0
	for _, p := range pairs {
		limit := min(p.limit, time.Duration(math.Round(min(float64(p.ours.Limits.TimeMS)*stretch, 1e12)))*time.Millisecond)
		ours, theirs := &score.Run{Record: p.ours.Replayed(limit, stretch)}, &score.Run{Record: p.theirs.Replayed(limit, 1)}
		sum += method.Points(ours, theirs) - method.Points(theirs, ours)
	}
	return sum
}
