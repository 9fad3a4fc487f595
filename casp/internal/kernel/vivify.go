package kernel

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/proof"
)

type vivification struct {
	culprits []Culprit
	trial    []Lit
	phases   []bool
}

// Vivify shortens good learned clauses for about so many ticks: it falsifies
// their literals one by one, and keeps only those that the resulting conflict
// rests on (Luo et al., "An Effective Learnt Clause Minimization Approach for
// CDCL SAT Solvers", 2017). A clause that others imply is dropped, which covers
// subsumption. It is for the root, after propagation.
func (s *Solver) Vivify(ticks int64) {
	s.candidates = s.candidates[:0]
	for ref := s.firstLearned; int(ref) < len(s.arena); ref = s.after(ref) {
		if s.hasFlag(ref, learnedFlag) && !s.hasFlag(ref, vivifiedFlag|deletedFlag) && s.glue(ref) <= goodGlue {
			s.candidates = append(s.candidates, ref)
		}
	}
	if len(s.candidates) == 0 {
		return
	}
	slices.SortFunc(s.candidates, func(a, b clauseRef) int { return cmp.Compare(s.activity(b), s.activity(a)) })
	s.phases = s.phases[:0]
	for i := range s.choices {
		s.phases = append(s.phases, s.choices[i].saved)
	}
	end := s.stats.Ticks + ticks
	for _, ref := range s.candidates {
		if s.stats.Ticks > end || s.Propagate() != Fixpoint {
			break
		}
		s.vivify(ref)
	}
	for i, saved := range s.phases {
		s.choices[i].saved = saved
	}
	if s.Propagate() == Fixpoint {
		s.compact(s.firstLearned)
	}
}

func (s *Solver) vivify(ref clauseRef) {
	s.arena[ref+flagsWord] |= vivifiedFlag
	if slices.ContainsFunc(s.literals(ref), s.IsTrue) {
		return
	}
	s.trial = append(s.trial[:0], s.literals(ref)...)
	slices.SortFunc(s.trial, func(a, b Lit) int { return cmp.Compare(s.activities[b>>1], s.activities[a>>1]) })
	implied, ok := s.refuteTrial()
	own := implied != False && s.trail[s.pos[implied>>1]].reason == makeReason(byClause, 0, int32(ref))
	if ok {
		s.scratch = append(s.scratch[:0], implied)
		for _, c := range s.culprits {
			s.scratch = append(s.scratch, s.literalFor(c.Fact).Not())
		}
		if s.log != nil {
			defer s.logShorter(implied)()
		}
	}
	s.Backtrack(0)
	if !ok {
		return
	}
	shorter, needed := s.simplify(s.scratch)
	switch glue := s.glue(ref); {
	case !needed: // what came back is satisfied, and says nothing about the clause
	case len(shorter) < len(s.trial):
		if s.deleteClause(ref); s.OnLearn != nil && len(shorter) > 1 {
			s.OnLearn(shorter, min(glue, len(shorter)-1))
		}
		fresh := clauseRef(len(s.arena))
		if s.addAtRoot(shorter, min(glue, len(shorter))); int(fresh) < len(s.arena) {
			s.arena[fresh+flagsWord] |= vivifiedFlag
			s.setActivity(fresh, s.activity(ref))
		}
	case implied != False && !own && glue > coreGlue:
		s.deleteClause(ref)
	}
}

// refuteTrial falsifies the trial clause until one of its literals is implied,
// or False is, and leaves the decisions behind that in culprits.
func (s *Solver) refuteTrial() (implied Lit, ok bool) {
	for _, l := range s.trial {
		switch s.value[l] {
		case isTrue:
			s.culprits = s.DecisionsBehind(Holds(l), s.culprits[:0])
			return l, true
		case isOpen:
			s.Decide(Holds(l.Not()))
			switch s.Propagate() {
			case Conflict:
				s.culprits = s.DecisionsBehindConflict(s.culprits[:0])
				return False, true
			case Stopped:
				return False, false
			}
		}
	}
	return False, false
}

// logShorter writes the clause in scratch, if it may be shorter than the one on trial. It is the author until done is called.
func (s *Solver) logShorter(implied Lit) (done func()) {
	var conflict proof.Citation
	if implied == False {
		conflict = s.log.conflict
	}
	clause := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(s.scratch))), func(l Lit) bool { return s.trueAtRoot(l.Not()) })
	if len(clause) < len(s.trial) {
		s.logClause(clause, conflict)
	}
	return func() { s.setAuthor(source{}) }
}
