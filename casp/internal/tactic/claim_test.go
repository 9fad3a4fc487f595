package tactic

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A tactic holds a whole kernel, so the compiler would let it add a fact that it has not derived.
func TestNoTacticAssertsAFact(t *testing.T) {
	asserts := regexp.MustCompile(`\b[sS]\.(Require|Restrict|Establish|SetLower|SetUpper|SetTrue|AddClause|AddNogood|By)\(`)
	files, err := filepath.Glob("*/*.go")
	if err != nil || len(files) == 0 {
		t.Fatal("there are no tactics", err)
	}
	for _, path := range files {
		// on_restart blocks the solutions that it has listed.
		if strings.HasSuffix(path, "_test.go") || filepath.Dir(path) == "onrestart" {
			continue
		}
		if source, err := os.ReadFile(path); err != nil || asserts.Match(source) {
			t.Errorf("%s calls %s (%v); use a kernel.Case or a Ledger", path, asserts.Find(source), err)
		}
	}
}
