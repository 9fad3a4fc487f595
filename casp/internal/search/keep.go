package search

import "github.com/clingcon-go/clingcon-go/casp/internal/kernel"

// Keep supposes pairs of facts, up to a tick, and skips the pairs that lead to a
// conflict. It tries many at a time, as each try runs the global propagators.
func (r *Searcher) Keep(facts []kernel.Fact, until int64) {
	const pair = 2
	s := r.S
	for batch := len(facts) / pair; len(facts) > 0 && !s.Stopped() && s.Ticks() < until; {
		batch = min(batch, len(facts)/pair)
		switch {
		case s.Entailed(facts[0].Not()) || s.Entailed(facts[1].Not()):
			facts = facts[pair:]
		case s.Suppose(facts[:pair*batch]...):
			facts, batch = facts[pair*batch:], 2*batch
		case batch == 1:
			facts = facts[pair:]
		default:
			batch = max(1, batch/4)
		}
	}
}
