package aspsolve_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/aspsolve"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/asptest"
)

var (
	programs  = flag.Uint64("programs", 200, "how many random programs to compare with clingo")
	firstSeed = flag.Uint64("first-seed", 0, "the seed of the first random program")
)

// A question is a reasoning mode, as each solver is asked it.
type question struct {
	clingo string
	costs  bool
	// shown means that the answer speaks of shown atoms alone, so that constraint
	// variables, which are shown atoms for clingo, must be left out.
	shown bool
	set   func(*aspsolve.Config)
}

var questions = []question{
	{"", false, false, func(*aspsolve.Config) {}},
	{"", false, false, func(c *aspsolve.Config) { c.Engine.Threads = 2 }},
	{"--project", false, true, func(c *aspsolve.Config) { c.Projection = aspsolve.ProjectAuto }},
	{"--enum-mode=brave --quiet=1", false, true, func(c *aspsolve.Config) { c.Enumeration, c.PrintModels = aspsolve.Brave, aspsolve.ForLast }},
	{"--enum-mode=cautious --quiet=1", false, true, func(c *aspsolve.Config) { c.Enumeration, c.PrintModels = aspsolve.Cautious, aspsolve.ForLast }},
	{"--opt-mode=optN --quiet=1", true, false, func(c *aspsolve.Config) { c.Optimization, c.PrintModels = aspsolve.AllOptima, aspsolve.ForLast }},
	// With a second bound, clasp finds no model once the facts alone exceed that.
	{"--opt-mode=enum,1", true, false, func(c *aspsolve.Config) { c.Optimization, c.Bound = aspsolve.WithinBound, []int64{1} }},
}

// digest keeps of a report what does not depend on the order of the search.
func digest(r asptest.Report, withValues bool) string {
	var text strings.Builder
	for _, call := range r.Call {
		var answers []string
		for _, w := range call.Witnesses {
			if !withValues {
				w.Value = slices.DeleteFunc(w.Value, func(term string) bool { return strings.HasPrefix(term, "__csp") })
			}
			answers = append(answers, fmt.Sprint(w, w.Costs))
		}
		slices.Sort(answers)
		fmt.Fprintf(&text, "%d answers\n%s\n", len(answers), strings.Join(answers, "\n"))
	}
	return text.String()
}

func TestRandomProgramsAgreeWithClingo(t *testing.T) {
	asptest.Need(t, "clingo")
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
			q := questions[g.IntN(len(questions))]
			ours, plain := g.program(g.IntN(3) > 0, g.IntN(4) == 0, q.costs)
			if q.shown {
				plain = strings.Replace(plain, "#show __csp/2.", "", 1)
			}
			c := asptest.Config(ours)
			c.Engine.Seed, c.Engine.Strategy = seed, casp.Strategy(g.IntN(3))
			c.Engine.Sign, c.Engine.Randomness = casp.Sign(g.IntN(4)), float64(g.IntN(3))/2
			q.set(c)
			c.PrintCosts = c.PrintModels
			got := digest(asptest.Solve(t, c), !q.shown)
			// clasp's own preprocessing loses models of some disjunctive programs.
			want := digest(asptest.Clingo(t, plain, append(strings.Fields(q.clingo), "0", "--eq=0", "--no-gamma")...), !q.shown)
			if got != want {
				t.Errorf("with %q on\n%s\ngot %.2000s\nwant %.2000s", q.clingo, ours, got, want)
			}
		})
	}
}
