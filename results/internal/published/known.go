package published

import (
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// A Finding is what the entrants of all categories established about an instance.
type Finding struct {
	record.Reference
	Contested bool // one entrant's solution refutes another's proof
}

// Findings sums up each instance. Nobody's solution can be checked, so a contested proof stands if more entrants made it
// than refuted it, and a draw settles nothing.
func (c *Challenge) Findings() map[record.Instance]Finding {
	runs := map[record.Instance][]record.Record{}
	for _, r := range c.Records {
		runs[r.Instance] = append(runs[r.Instance], r)
	}
	findings := map[record.Instance]Finding{}
	for in, on := range runs {
		findings[in] = sumUp(on)
	}
	return findings
}

func sumUp(runs []record.Record) Finding {
	var f Finding
	for _, r := range runs {
		if r.Status.HasSolution() && (f.Status == "" || r.Goal.Better(r.Objective, f.Best)) {
			f.Reference = record.Reference{Status: record.Solved, Best: r.Objective}
		}
	}
	widest := -1
	for _, proof := range runs {
		if proof.Status != record.Optimal && proof.Status != record.Unsatisfiable {
			continue
		}
		made, refuted := votes(proof, runs)
		f.Contested = f.Contested || refuted > 0
		if lead := made - refuted; lead > widest {
			widest, f.Reference = lead, record.Reference{Status: proof.Status, Best: proof.Objective}
		}
	}
	if widest == 0 {
		f.Reference = record.Reference{}
	}
	return f
}

func votes(proof record.Record, runs []record.Record) (made, refuted int) {
	for _, r := range runs {
		switch {
		case r.Status == proof.Status && r.Objective.FirstDifference(proof.Objective) < 0:
			made++
		case r.Status.HasSolution() && (proof.Status == record.Unsatisfiable || r.Goal.Better(r.Objective, proof.Objective)):
			refuted++
		}
	}
	return made, refuted
}
