package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
	"github.com/clingcon-go/clingcon-go/results/internal/view"
)

// draw adds each plot that the runs have data for.
func (d *document) draw(r Request) error {
	s := r.Standings
	pair, err := r.scatterPair()
	if err != nil {
		return err
	}
	d.Legend = swatches(r.featured())
	which := ""
	if len(d.Legend) < len(s.Entrants) {
		which = fmt.Sprintf(" It shows up to %d of the %d solvers.", len(d.Legend), len(s.Entrants))
	}
	for _, candidate := range []struct {
		figure
		chart *chart
	}{
		{figure{Title: "Cactus plot", File: "cactus.svg",
			Note: "Each solver's closed runs, sorted by time. Lower and further right is better." + which}, cactus(s, d.Legend)},
		{figure{Title: "Objective over time", File: "objective.svg",
			Note: "The mean gap to the best known objective, over the optimisation instances. No solution, or a gap over 100%, counts as 100%." + which}, meanGap(s, d.Legend)},
		{figure{Title: "Times of two solvers", File: "scatter.svg",
			Note: "The time to close each instance. Below the diagonal, the solver on the vertical axis was faster. An open run lies at its limit."}, scatter(s, pair)},
	} {
		if candidate.chart == nil {
			continue
		}
		if candidate.SVG, err = candidate.chart.svg(); err != nil {
			return err
		}
		d.Figures = append(d.Figures, candidate.figure)
	}
	return d.drawInstances(s)
}

func (d *document) drawInstances(s *score.Standings) error {
	for _, in := range s.Instances {
		c := progress(in, d.Legend)
		if c == nil {
			continue
		}
		svg, err := c.svg()
		if err != nil {
			return err
		}
		class := view.ClassName(s, in.Suite, in.Class)
		if n := len(d.Progress); n == 0 || d.Progress[n-1].Class != class {
			d.Progress = append(d.Progress, gallery{Class: class})
		}
		last := &d.Progress[len(d.Progress)-1]
		last.Figures = append(last.Figures, figure{Title: fmt.Sprintf("%s (%s)", in.Name, in.Goal), SVG: svg})
	}
	return nil
}

// seconds keeps times above zero, for logarithmic axes.
func seconds(ms int64) float64 { return float64(max(ms, 10)) / 1000 }

// timeSpan returns the time of the first solution and the end of the longest run.
func timeSpan(runs []*score.Run) (first, last float64) {
	first = math.Inf(1)
	for _, r := range runs {
		first, last = min(first, seconds(r.TimeMS)), max(last, seconds(r.TimeMS))
		if len(r.Trace) > 0 {
			first = min(first, seconds(r.Trace[0].TimeMS))
		}
	}
	return first, last
}

func cactus(s *score.Standings, legend []swatch) *chart {
	closed := s.Runs((*score.Run).Closed)
	if len(closed) == 0 {
		return nil
	}
	c := newChart(620, 280, "Runs closed", "Seconds")
	c.addGrid()
	for _, entrant := range legend {
		var times []float64
		for _, r := range closed {
			if r.Entrant == entrant.Name {
				times = append(times, seconds(r.TimeMS))
			}
		}
		slices.Sort(times)
		points := make(plotter.XYs, len(times))
		for i, t := range times {
			points[i] = plotter.XY{X: float64(i + 1), Y: t}
		}
		c.addNamedLine(entrant, points, plotter.NoStep)
		if len(points) > 0 {
			c.Add(entrant.dot(points[len(points)-1]))
		}
	}
	first, last := math.Inf(1), 0.0
	for _, r := range closed {
		first, last = min(first, seconds(r.TimeMS)), max(last, seconds(r.TimeMS), seconds(r.Limits.TimeMS))
	}
	c.X.Min, c.X.Max = 0, max(1, c.X.Max)
	logSeconds(&c.Y, first, last)
	return c
}

func meanGap(s *score.Standings, legend []swatch) *chart {
	traced := s.Runs(func(r *score.Run) bool { return len(r.Trace) > 0 })
	if len(traced) == 0 {
		return nil
	}
	c := newChart(620, 280, "Seconds", "Mean gap (%)")
	c.addGrid()
	first, last := timeSpan(traced)
	times := floats.LogSpan(make([]float64, 150), first, last)
	times[len(times)-1] = last // exactly, so that the last solution is in
	for _, entrant := range legend {
		var points plotter.XYs
		for _, t := range times {
			if gaps := gapsAt(s, entrant.Name, t); len(gaps) > 0 {
				points = append(points, plotter.XY{X: t, Y: 100 * stat.Mean(gaps, nil)})
			}
		}
		if len(points) > 0 {
			c.addNamedLine(entrant, points, plotter.NoStep)
		}
	}
	c.Y.Min, c.Y.Max = 0, 100
	logSeconds(&c.X, first, last)
	return c
}

// gapsAt returns the gap, at most 1, of each of an entrant's optimisation runs at a time.
func gapsAt(s *score.Standings, entrant string, t float64) []float64 {
	var gaps []float64
	for _, in := range s.Instances {
		for _, heat := range in.Heats {
			r := heat.Runs[entrant]
			if r == nil || in.Best == nil {
				continue
			}
			if r.Objective != nil && len(r.Trace) == 0 { // some years' results do not say when a solution came
				return nil
			}
			gap := 1.0
			if step, found := lastStep(r.Trace, t); found && r.Answered() {
				gap, _ = view.Gap(step.Objective, in.Best)
			}
			gaps = append(gaps, min(gap, 1))
		}
	}
	return gaps
}

func lastStep(trace []record.Step, t float64) (record.Step, bool) {
	for _, step := range slices.Backward(trace) {
		if seconds(step.TimeMS) <= t {
			return step, true
		}
	}
	return record.Step{}, false
}

// progress plots the objective of each run on an instance, at its highest priority.
func progress(in *score.Instance, legend []swatch) *chart {
	c := newChart(280, 150, "", "")
	var drawn []*score.Run
	for _, entrant := range legend {
		for _, heat := range in.Heats {
			r := heat.Runs[entrant.Name]
			if r == nil || !r.Answered() || len(r.Trace) == 0 {
				continue
			}
			drawn = append(drawn, r)
			points := thinned(r)
			c.Add(entrant.line(points, plotter.PostStep))
			if r.Closed() {
				c.Add(entrant.dot(points[len(points)-1]))
			}
		}
	}
	if len(drawn) == 0 || in.Best == nil {
		return nil
	}
	first, last := timeSpan(drawn)
	logSeconds(&c.X, first, last)
	best := in.Best.Float(0)
	c.Add(&plotter.Line{
		XYs:       plotter.XYs{{X: c.X.Min, Y: best}, {X: c.X.Max, Y: best}},
		LineStyle: draw.LineStyle{Color: color.Gray{Y: 0x99}, Width: 0.6},
	})
	margin := max((c.Y.Max-c.Y.Min)/20, math.Abs(best)*1e-9)
	if c.Y.Max == c.Y.Min {
		margin = max(margin, 1)
	}
	c.Y.Min, c.Y.Max = c.Y.Min-margin, c.Y.Max+margin
	return c
}

// thinned returns a run's trace up to the run's end, with steps that a small plot cannot tell apart merged.
func thinned(r *score.Run) plotter.XYs {
	const resolution = 1.08 // the ratio between times that lie about two pixels apart
	var points plotter.XYs
	for _, step := range r.Trace {
		point := plotter.XY{X: seconds(step.TimeMS), Y: step.Objective.Float(0)}
		if n := len(points); n > 1 && point.X < points[n-1].X*resolution {
			points[n-1].Y = point.Y
		} else {
			points = append(points, point)
		}
	}
	end := points[len(points)-1]
	end.X = max(end.X, seconds(r.TimeMS))
	return append(points, end)
}
