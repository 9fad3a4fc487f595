package share

// A Pace is the account of an optional propagator, whose ticks are its calls. Another
// propagator must enforce the constraint. The zero value starts without rests.
type Pace struct{ account Account }

var resting = Rule{Patience: 32, Least: 1.0 / 64}

// Rests reports whether to skip this call.
func (p *Pace) Rests() bool {
	a := &p.account
	if a.debt -= a.stamina(&resting); a.debt > 0 {
		return true
	}
	a.debt, a.idle = 0, min(a.idle, resting.Patience/resting.Least)
	a.book(1, 0)
	return false
}

// Reward records that this run pruned.
func (p *Pace) Reward() {
	p.account.book(0, 0.5)
	p.account.debt = 0
}
