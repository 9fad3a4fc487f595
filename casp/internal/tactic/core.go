package tactic

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// A Core has terms that cannot all be at their least. Only a refuted dive makes one.
type Core struct{ members []member }

// A member of a core is a term, and the value that it would have to reach.
type member struct {
	*Term
	reach int64
	// line is the proof's nogood for the whole core.
	line proof.ID
}

// Terms returns its members, the latest assumption first.
func (c Core) Terms() []*Term {
	terms := make([]*Term, len(c.members))
	for i, m := range c.members {
		terms[i] = m.Term
	}
	return terms
}

// Ask dives under the assumption that some terms are at their least. An empty core has settled the goal.
func (r *Ledger) Ask(terms []*Term, plan search.Plan, source string) (outcome search.Outcome, core Core) {
	w := r.w
	r.assumed = append(r.assumed[:0], w.Given...)
	for _, t := range terms {
		r.assumed = append(r.assumed, t.atMost(w.S, t.low))
	}
	plan.Assumptions = r.assumed
	if outcome = w.Dive(plan); outcome != search.Refuted {
		return outcome, core
	}
	line := r.logRefutation()
	for _, assumed := range w.Core() {
		if i := assumed.Index - len(w.Given); i >= 0 {
			core.members = append(core.members, member{terms[i], terms[i].beyond(assumed.Fact), line})
		}
	}
	if len(core.members) == 0 {
		w.Conclude(w.Refutation(), source)
	}
	return outcome, core
}

// Probe dives under the assumption that a term is at most a limit, and raises it past that if this is refuted.
func (r *Ledger) Probe(t *Term, limit int64, plan search.Plan) search.Outcome {
	r.assumed = append(append(r.assumed[:0], r.w.Given...), t.atMost(r.w.S, limit))
	plan.Assumptions = r.assumed
	outcome := r.w.Dive(plan)
	if outcome == search.Refuted {
		r.logRefutation()
		t.low = limit + 1
	}
	return outcome
}

// logRefutation writes that of the last dive to the proof, if there is one.
func (r *Ledger) logRefutation() proof.ID {
	if !r.w.S.HasProof() {
		return proof.None
	}
	return r.w.Refutation().Line()
}
