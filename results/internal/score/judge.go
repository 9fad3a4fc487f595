package score

import (
	"fmt"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// judge marks the wrong answers on an instance, and finds its best objective.
//
// A checked solution is the strongest evidence, and then the reference table. A solution that could not be
// checked convicts nobody, and the reference alone can convict it.
func judge(in *Instance) {
	runs := in.Runs()
	ref := claim{in.Reference.Status, in.Reference.Best}
	refStands := true
	for _, run := range runs {
		switch {
		case run.Check.Verdict == record.Invalid:
			run.Wrong = run.Check.Note
			if run.Wrong == "" {
				run.Wrong = "the solution failed its check"
			}
		case run.Status == record.Unsatisfiable && run.Objective != nil:
			run.Wrong = "it gave a solution and then claimed that there is none"
		case !claimOf(run).refutes(ref, in.Goal):
		case run.Check.Verdict == record.Valid:
			run.Doubt = fmt.Sprintf("its checked solution refutes the reference table, which %s", ref)
			refStands = false
		default:
			run.Wrong = fmt.Sprintf("it %s, unchecked, but the reference table %s", claimOf(run), ref)
		}
	}
	in.Best = nil
	if refStands {
		in.Best = ref.objective
	}
	for _, run := range runs {
		if run.Wrong == "" {
			judgeProof(run, in, runs, ref)
		}
	}
	for _, run := range runs {
		if run.Answered() && (in.Best == nil || in.Goal.Better(run.Objective, in.Best)) {
			in.Best = run.Objective
		}
	}
}

func judgeProof(run *Run, in *Instance, runs []*Run, ref claim) {
	proof := claimOf(run)
	if ref.refutes(proof, in.Goal) {
		run.Wrong = fmt.Sprintf("it %s, but the reference table %s", proof, claim{record.Solved, ref.objective})
		return
	}
	for _, other := range runs {
		if !claimOf(other).refutes(proof, in.Goal) {
			continue
		}
		found := claim{record.Solved, other.Objective}
		switch {
		case other.Check.Verdict == record.Valid: // it stands even if that run's own proof is wrong
			run.Wrong, run.Doubt = fmt.Sprintf("it %s, but %s %s", proof, other.Entrant, found), ""
			return
		case other.Wrong == "":
			run.Doubt = fmt.Sprintf("it %s, but %s %s, unchecked", proof, other.Entrant, found)
		}
	}
}

// A claim is what a run or the reference table says of an instance.
type claim struct {
	status    record.Status
	objective record.Objective
}

func claimOf(run *Run) claim { return claim{run.Status, run.Objective} }

// refutes reports whether c's solution cannot exist if the proof is right.
func (c claim) refutes(proof claim, goal record.Goal) bool {
	return c.status.HasSolution() &&
		(proof.status == record.Unsatisfiable || proof.status == record.Optimal && goal.Better(c.objective, proof.objective))
}

func (c claim) String() string {
	switch {
	case c.status == record.Unsatisfiable:
		return "claims that there is no solution"
	case c.status == record.Optimal:
		return fmt.Sprintf("claims that %s is optimal", c.objective)
	case c.objective != nil:
		return fmt.Sprintf("has a solution with objective %s", c.objective)
	}
	return "has a solution"
}
