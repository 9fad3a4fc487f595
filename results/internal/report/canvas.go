package report

import (
	"fmt"
	"image/color"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/clingcon-go/clingcon-go/results/internal/view"
)

// A swatch is how one entrant is drawn in every plot.
type swatch struct {
	Name   string
	color  color.RGBA
	dashes []vg.Length
}

// colors are those that the colour-blind can tell apart (Okabe and Ito's).
var colors = []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000}

func palette(i int) color.RGBA {
	return color.RGBA{R: uint8(colors[i] >> 16), G: uint8(colors[i] >> 8), B: uint8(colors[i]), A: 0xff}
}

// swatches styles the first entrants, as many as there are colours. Dashes keep lines visible where they coincide.
func swatches(entrants []string) []swatch {
	dashes := [][]vg.Length{nil, {6, 3}, {2, 2}}
	var all []swatch
	for i, name := range entrants[:min(len(entrants), len(colors))] {
		all = append(all, swatch{name, palette(i), dashes[i%len(dashes)]})
	}
	return all
}

// Hex returns the colour for the page's legend.
func (s swatch) Hex() string { return fmt.Sprintf("#%02x%02x%02x", s.color.R, s.color.G, s.color.B) }

// DashArray returns the dashes for the page's legend.
func (s swatch) DashArray() string {
	if s.dashes == nil {
		return "none"
	}
	return fmt.Sprintf("%g %g", s.dashes[0], s.dashes[1])
}

func (s swatch) line(points plotter.XYs, step plotter.StepKind) *plotter.Line {
	return &plotter.Line{XYs: points, StepStyle: step, LineStyle: draw.LineStyle{Color: s.color, Width: 1.6, Dashes: s.dashes}}
}

func (s swatch) dot(at plotter.XY) *plotter.Scatter {
	return &plotter.Scatter{XYs: plotter.XYs{at}, GlyphStyle: draw.GlyphStyle{Color: s.color, Radius: 3, Shape: draw.CircleGlyph{}}}
}

// A chart is a plot with a legend beside it, where it cannot cover a line.
type chart struct {
	*plot.Plot
	key           plot.Legend
	keyEntries    int
	width, height vg.Length
}

func newChart(width, height vg.Length, xLabel, yLabel string) *chart {
	c := &chart{Plot: plot.New(), key: plot.NewLegend(), width: width, height: height}
	c.X.Label.Text, c.Y.Label.Text = xLabel, yLabel
	c.key.Top, c.key.Left, c.key.Padding = true, true, 3
	for _, style := range []*text.Style{&c.X.Label.TextStyle, &c.Y.Label.TextStyle, &c.X.Tick.Label, &c.Y.Tick.Label, &c.key.TextStyle} {
		style.Font.Variant, style.Font.Size = "Sans", 10
	}
	c.X.Tick.Marker, c.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	return c
}

func (c *chart) addGrid() {
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 0xe4}, color.Gray{Y: 0xe4}
	c.Add(grid)
}

func (c *chart) addNamedLine(s swatch, points plotter.XYs, step plotter.StepKind) {
	line := s.line(points, step)
	if len(points) > 0 {
		c.Add(line)
	}
	c.addKey(s.Name, line)
}

func (c *chart) addKey(name string, sample plot.Thumbnailer) {
	c.key.Add(shorten(name), sample)
	c.keyEntries++
}

func shorten(name string) string {
	const maxRunes = 28
	runes := []rune(view.Printable(name))
	if len(runes) > maxRunes {
		runes = append(runes[:maxRunes-1], '…')
	}
	return string(runes)
}

// logSeconds makes an axis logarithmic, from a power of ten.
func logSeconds(axis *plot.Axis, low, high float64) {
	axis.Min = math.Pow(10, math.Floor(math.Log10(low)))
	axis.Max = max(high, 10*axis.Min)
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
		for power := math.Round(math.Log10(low)); math.Pow(10, power) <= high; power++ {
			ticks = append(ticks, tick(math.Pow(10, power)))
		}
		return ticks
	})
}

// roundTicks marks a few multiples of 1, 2 or 5 times a power of ten. It leaves out minor ticks, which would
// double the size of the page.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	const maxTicks = 6
	step := math.Pow(10, math.Floor(math.Log10((high-low)/maxTicks)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if (high-low)/(step*factor) <= maxTicks {
			step *= factor
			break
		}
	}
	if high-low >= 1 {
		step = max(step, 1)
	}
	for i := range maxTicks + 1 {
		if value := (math.Ceil(low/step) + float64(i)) * step; value <= high {
			ticks = append(ticks, tick(value))
		}
	}
	return ticks
}

func tick(value float64) plot.Tick {
	return plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 10, 64)}
}

func (c *chart) svg() (string, error) {
	const keyWidth, gutter = 170, 10
	canvas := vgsvg.New(c.width, c.height)
	area := draw.Crop(draw.New(canvas), 0, -gutter, 0, -gutter/2)
	if c.keyEntries > 0 {
		c.key.Draw(draw.Crop(area, c.width-keyWidth, 0, 0, 0))
		area = draw.Crop(area, 0, -keyWidth, 0, 0)
	}
	c.Draw(area)
	var out strings.Builder
	if _, err := canvas.WriteTo(&out); err != nil {
		return "", err
	}
	return compact(out.String()), nil
}

// compact drops the XML prologue, which HTML does not allow, and digits that no screen shows.
func compact(svg string) string {
	svg = svg[max(0, strings.Index(svg, "<svg")):]
	fineDigits := regexp.MustCompile(`(\.\d)\d+`)
	svg = regexp.MustCompile(` (d|x|y)="[^"<>]*"`).ReplaceAllStringFunc(svg, func(attribute string) string {
		return fineDigits.ReplaceAllString(attribute, "$1")
	})
	return strings.NewReplacer(
		"\n\t", " ", "\n", "",
		"font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal", "font-family:Arial,sans-serif",
	).Replace(svg)
}
