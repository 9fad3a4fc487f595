package kernel

// Audited returns the solutions that [Solver.Audit] was given, for a propagator
// that keeps constraints of its own making to check those too.
func (s *Solver) Audited() []Snapshot {
	if s.audit == nil {
		return nil
	}
	return s.audit.solutions
}

// HoldsIn reports whether f is true in one of those solutions.
func (s *Solver) HoldsIn(solution Snapshot, f Fact) bool { return s.holdsIn(solution, f) }
