package model

// OnRestart has a model steer its own search, as MiniZinc's on_restart does. The
// search is then a series of runs, each of which starts with some variables set,
// and ends at a solution or when [Search.Restart] says so. Unlike the other hints
// it decides which solutions a query for the best, or for all, gets to see.
type OnRestart struct {
	// Status are set to how the last run ended.
	Status []View
	// Solution copies from the latest solution, once there is one.
	Solution []Copy
	// LastValue copies the value that a view had when it was last fixed.
	LastValue []Copy
	Uniform   []Draw
	// Complete ends the search once any of them has to be true.
	Complete []Lit
}

// IsEmpty reports whether the model leaves the search alone.
func (r *OnRestart) IsEmpty() bool {
	return len(r.Status)+len(r.Solution)+len(r.LastValue)+len(r.Uniform)+len(r.Complete) == 0
}

// Substitute returns a copy with every view and literal replaced.
func (r *OnRestart) Substitute(s Substitution) OnRestart {
	out := OnRestart{Status: substituteViews(s, r.Status), Complete: substituteLits(s, r.Complete)}
	for _, c := range r.Solution {
		out.Solution = append(out.Solution, Copy{s.View(c.From), s.View(c.To)})
	}
	for _, c := range r.LastValue {
		out.LastValue = append(out.LastValue, Copy{s.View(c.From), s.View(c.To)})
	}
	for _, d := range r.Uniform {
		out.Uniform = append(out.Uniform, Draw{s.View(d.X), d.Lo, d.Hi})
	}
	return out
}

// The values of [OnRestart.Status], numbered as in MiniZinc.
const (
	StatusStart   int64 = 1 // there was no run yet
	StatusUnknown int64 = 2 // it ended by the restart schedule
	StatusUnsat   int64 = 3 // it had no solution, or no better one
	StatusSat     int64 = 4 // it found a solution
)

// A Copy sets To to an earlier value of From.
type Copy struct{ From, To View }

// A Draw sets X to a random value from Lo to Hi.
type Draw struct {
	X      View
	Lo, Hi int64
}
