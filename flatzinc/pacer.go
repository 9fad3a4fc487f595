package flatzinc

import "context"

// A pacer ends the reading soon after its context ends, wherever the work is
// not bounded by the bytes that the scanner takes in.
type pacer struct {
	ctx  context.Context
	owed int
}

// work accounts for some operands, at a line of the input.
func (p *pacer) work(line, operands int) {
	const operandsPerCheck = 4096
	if p.owed += operands; p.owed < operandsPerCheck {
		return
	}
	if p.owed = 0; p.ctx.Err() != nil {
		failAt(line, "%w", p.ctx.Err())
	}
}
