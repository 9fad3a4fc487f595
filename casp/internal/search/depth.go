package search

import "math"

// A Depth tells how far from the root recent conflicts lay. The zero value has seen none.
type Depth struct {
	conflicts float64
	// The means are those of the logarithms, which a few long nogoods do not upset.
	glue, level float64
}

// depthMemory is the number of conflicts that count as recent.
const depthMemory = 4000

func (d *Depth) note(level, glue int) {
	d.conflicts = min(d.conflicts+1, depthMemory)
	d.glue += (math.Log(float64(max(glue, 1))) - d.glue) / d.conflicts
	d.level += (math.Log(float64(max(level, 1))) - d.level) / d.conflicts
}

// Glue returns the usual glue of a nogood.
func (d *Depth) Glue() float64 { return math.Exp(d.glue) }

// Level returns the usual number of decisions at a conflict.
func (d *Depth) Level() float64 { return math.Exp(d.level) }
