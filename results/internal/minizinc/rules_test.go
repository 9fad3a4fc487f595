package minizinc_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/minizinc"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

func TestCheckWithRules(t *testing.T) {
	tool, err := minizinc.Find(t.Context(), "minizinc")
	if err != nil {
		t.Skip(err)
	}
	gecode, err := tool.Solver(t.Context(), "gecode", nil)
	if _, missing := exec.LookPath("clingo"); err != nil || missing != nil {
		t.Skip("Gecode or clingo is not installed")
	}
	dir := t.TempDir()
	library, _ := filepath.Abs("../../../mznlib/clingcon-go")
	files := map[string]string{
		"more.lp": ":- reached(2).",
		"model.mzn": `include "clingcon.mzn"; array[0..2, 1..2] of var bool: edge; array[0..2] of var bool: reached;
			constraint not edge[0, 2]; constraint asp_input("edge", edge); constraint asp_output("reached", reached);
			constraint asp_facts("start", 0); constraint asp_facts("goal", {1}); constraint asp_facts("on", true);
			constraint asp_program("reached(X) :- start(X), on. % \"a\" comment\nreached(Y) :- reached(X), edge(X,Y).");
			constraint asp_program(":- goal(X), not reached(X)."); solve satisfy;`,
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	author := gecode
	author.Name, author.Library = "author", library
	const path = "true, false, false, true, false, false"
	for _, c := range []struct {
		name, edges, reached string
		flags                []string
		want                 record.Verdict
	}{
		{"right", path, "true, true, true", nil, record.Valid},
		{"an atom left out", path, "true, true, false", nil, record.Invalid},
		{"a cycle that supports itself", "false, false, false, true, true, false", "true, true, true", nil, record.Invalid},
		{"against a constraint", "true, true, false, false, false, false", "true, true, true", nil, record.Invalid},
		{"against the entrant's own rules", path, "true, true, true", []string{"--lp", filepath.Join(dir, "more.lp")}, record.Invalid},
	} {
		t.Run(c.name, func(t *testing.T) {
			claim := minizinc.Claim{Files: []string{filepath.Join(dir, "model.mzn")}, Author: author, Helpers: []minizinc.Solver{gecode}, Time: time.Minute}
			claim.Author.Flags = c.flags
			claim.Answer.Solution = "edge = array2d(0..2, 1..2, [" + c.edges + "]); reached = array1d(0..2, [" + c.reached + "]);"
			got, err := tool.Check(t.Context(), claim)
			if got.Verdict != c.want || err != nil || c.want == record.Valid && got.By != gecode.ID+" and clingo" {
				t.Errorf("got %+v and the error %v, want %s", got, err, c.want)
			}
		})
	}
}
