// Package pace slows down an optional propagator that seldom prunes, or that
// prunes in endless small steps.
package pace

const (
	// patience is the number of fruitless runs that add one call to each rest.
	patience = 32
	longest  = 64
)

// A Pace decides which calls of a propagator run. Another propagator must
// enforce the constraint. The zero value starts without rests.
type Pace struct{ fruitless, rest int32 }

// Rests reports whether to skip this call.
func (p *Pace) Rests() bool {
	if p.rest > 0 {
		p.rest--
		return true
	}
	p.fruitless = min(p.fruitless+1, patience*longest)
	p.rest = p.fruitless / patience
	return false
}

// Reward records that this run pruned.
func (p *Pace) Reward() { p.fruitless, p.rest = p.fruitless/2, 0 }
