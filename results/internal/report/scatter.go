package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

// scatterPair returns the two entrants whose times to plot, or none if there is but one entrant.
func (r Request) scatterPair() ([]string, error) {
	if r.Scatter != nil {
		if len(r.Scatter) != 2 || r.Scatter[0] == r.Scatter[1] {
			return nil, fmt.Errorf("--scatter takes two entrants, not %q", r.Scatter)
		}
		for _, name := range r.Scatter {
			if !slices.ContainsFunc(r.Standings.Entrants, func(e *score.Entrant) bool { return e.Name == name }) {
				return nil, fmt.Errorf("--scatter: no entrant is called %q", name)
			}
		}
		return r.Scatter, nil
	}
	featured := r.featured()
	if len(featured) < 2 {
		return nil, nil
	}
	rival := slices.IndexFunc(featured[1:], func(name string) bool { return !r.ours(name) })
	return []string{featured[0], featured[1+max(rival, 0)]}, nil
}

// scatter plots the time that one entrant took to close each instance against another's.
func scatter(s *score.Standings, pair []string) *chart {
	if pair == nil {
		return nil
	}
	kinds := []struct {
		name   string
		style  draw.GlyphStyle
		points plotter.XYs
	}{
		{name: "Both closed it", style: draw.GlyphStyle{Color: palette(0), Radius: 3, Shape: draw.RingGlyph{}}},
		{name: "One closed it", style: draw.GlyphStyle{Color: palette(1), Radius: 3, Shape: draw.CrossGlyph{}}},
	}
	first, last := math.Inf(1), 0.0
	for _, in := range s.Instances {
		for _, heat := range in.Heats {
			a, b := heat.Runs[pair[0]], heat.Runs[pair[1]]
			if a == nil || b == nil || !a.Closed() && !b.Closed() {
				continue
			}
			kind := &kinds[1]
			if a.Closed() && b.Closed() {
				kind = &kinds[0]
			}
			at := plotter.XY{X: timeToClose(b), Y: timeToClose(a)}
			kind.points = append(kind.points, at)
			first, last = min(first, at.X, at.Y), max(last, at.X, at.Y, seconds(a.Limits.TimeMS), seconds(b.Limits.TimeMS))
		}
	}
	if last == 0 {
		return nil
	}
	c := newChart(540, 360, shorten(pair[1])+", seconds", shorten(pair[0])+", seconds")
	c.addGrid()
	logSeconds(&c.X, first, 1.2*last)
	logSeconds(&c.Y, first, 1.2*last)
	c.Add(&plotter.Line{
		XYs:       plotter.XYs{{X: c.X.Min, Y: c.Y.Min}, {X: c.X.Max, Y: c.Y.Max}},
		LineStyle: draw.LineStyle{Color: color.Gray{Y: 0x99}, Width: 0.6, Dashes: []vg.Length{4, 3}},
	})
	for _, kind := range kinds {
		dots := &plotter.Scatter{XYs: kind.points, GlyphStyle: kind.style}
		if len(kind.points) > 0 {
			c.Add(dots)
		}
		c.addKey(kind.name, dots)
	}
	return c
}

func timeToClose(r *score.Run) float64 {
	if r.Closed() {
		return seconds(r.TimeMS)
	}
	return seconds(r.Limits.TimeMS)
}
