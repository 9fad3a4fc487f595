package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Restorer is [Result.Restore] for a run of solutions. It undoes only the steps
// that rest on a variable whose value has ever changed.
type Restorer struct {
	*Result
	// restored has the values after all steps, under the presolved numbers.
	restored model.Assignment
	// varying has the variables that may differ, and due the steps over them, in
	// the order in which they are undone.
	varying []bool
	due     []step
	// stepped marks the variables that some step sets, and read those that one reads.
	stepped, read []bool
	// originalOf inverts the numbering. It has 0 for a variable that presolve added.
	originalOf []model.Var
}

// NewRestorer returns a restorer for the solutions that follow first.
func (r *Result) NewRestorer(first model.Assignment) *Restorer {
	flags := func() []bool { return make([]bool, len(first)) }
	rs := &Restorer{Result: r, restored: slices.Clone(first), varying: flags(), stepped: flags(), read: flags()}
	for _, s := range slices.Backward(r.steps) {
		r.undo(s, rs.restored)
		rs.stepped[s.x] = true
		r.eachOperand(s, func(v model.Var) { rs.read[v] = true })
	}
	rs.originalOf = make([]model.Var, len(first))
	for v := range model.Var(r.originals) {
		if r.numbering != nil {
			rs.originalOf[r.numbering[v]] = v
		} else {
			rs.originalOf[v] = v
		}
	}
	return rs
}

// Update takes a solution of the presolved model, and the variables in which it
// may differ from the last. It calls set for those of the original that may.
func (r *Restorer) Update(a model.Assignment, changed []model.Var, set func(v model.Var, value int64)) {
	spreads, touches := false, false
	for _, v := range changed {
		if r.stepped[v] || r.read[v] {
			spreads, touches, r.varying[v] = spreads || !r.varying[v], true, true
		}
		if !r.stepped[v] {
			r.restored[v] = a[v]
			r.report(v, set)
		}
	}
	if spreads {
		r.spread()
	}
	if !touches {
		return
	}
	for _, s := range r.due {
		r.restored[s.x] = a[s.x]
	}
	for _, s := range r.due {
		r.undo(s, r.restored)
	}
	for _, s := range r.due {
		r.report(s.x, set)
	}
}

func (r *Restorer) report(v model.Var, set func(v model.Var, value int64)) {
	if original := r.originalOf[v]; original != 0 {
		set(original, r.restored[v])
	}
}

// spread finds the steps that are due. Those include a step that overwrites what
// an earlier one read, as that value has to be brought back each time.
func (r *Restorer) spread() {
	for before := -1; before != len(r.due); {
		before, r.due = len(r.due), r.due[:0]
		wasRead := make([]bool, len(r.varying))
		for _, s := range slices.Backward(r.steps) {
			varies := r.varying[s.x] || wasRead[s.x]
			r.eachOperand(s, func(v model.Var) { varies = varies || r.varying[v] })
			if varies {
				r.varying[s.x], r.due = true, append(r.due, s)
				r.eachOperand(s, func(v model.Var) { wasRead[v] = true })
			}
		}
	}
}
