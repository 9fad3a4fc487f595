package search

import (
	"math"
	"math/bits"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Schedule tells when to restart.
type Schedule interface {
	// Due is called after each conflict, with the glue of its nogood.
	Due(glue int) bool
}

// A counted schedule restarts after lengths that are fixed in advance.
type counted struct {
	length         func(run int64) int64
	run, conflicts int64
}

func (c *counted) Due(int) bool {
	if c.conflicts++; c.conflicts < c.length(c.run) {
		return false
	}
	c.run, c.conflicts = c.run+1, 0
	return true
}

// Luby returns the schedule scale * (1, 1, 2, 1, 1, 2, 4, ...).
func Luby(scale int64) Schedule {
	return Requested(model.Restart{Kind: model.RestartLuby, Scale: scale})
}

// Requested returns the schedule that a model asks for, or nil for none.
func Requested(r model.Restart) Schedule {
	scale := min(max(r.Scale, 1), math.MaxInt32)
	switch r.Kind {
	case model.RestartConstant:
		return &counted{length: func(int64) int64 { return scale }}
	case model.RestartLinear:
		return &counted{length: func(run int64) int64 { return scale * (run + 1) }}
	case model.RestartGeometric:
		return &counted{length: func(run int64) int64 {
			return int64(min(float64(scale)*math.Pow(max(r.Base, 1), float64(run)), 1<<62))
		}}
	case model.RestartLuby:
		return &counted{length: func(run int64) int64 { return scale * luby(uint64(run)+1) }}
	}
	return nil
}

// luby returns term i of the sequence, counted from 1.
func luby(i uint64) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return int64(i+1) / 2
}

// A dynamic schedule restarts when recent nogoods are worse than usual
// (Biere and Fröhlich, "Evaluating CDCL Restart Schemes", 2015).
type dynamic struct {
	recent, usual float64
	seen, since   int64
}

// Dynamic returns a schedule that follows the quality of the nogoods.
func Dynamic() Schedule { return &dynamic{} }

func (d *dynamic) Due(glue int) bool {
	const recentWindow, usualWindow, margin, shortestRun = 32, 8192, 1.1, 20
	d.seen++
	d.recent += (float64(glue) - d.recent) / float64(min(d.seen, recentWindow))
	d.usual += (float64(glue) - d.usual) / float64(min(d.seen, usualWindow))
	if d.since++; d.since < shortestRun || d.recent < margin*d.usual {
		return false
	}
	d.since = 0
	return true
}
