package main

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/share"
)

func TestEachParameterIsScaledOnItsOwn(t *testing.T) {
	start := share.Tuned()
	index := slices.Index(namesOf(start), "Kinds.Prior")
	got := scaled(start, func(i int) float64 {
		if i == index {
			return math.Log(10)
		}
		return 0
	})
	if math.Abs(got.Kinds.Prior-10*start.Kinds.Prior) > 1e-9 {
		t.Errorf("got %v from %v", got.Kinds.Prior, start.Kinds.Prior)
	}
	if got.Kinds.Prior = start.Kinds.Prior; got != start {
		t.Errorf("got %+v", got)
	}
}

func TestClassesAreHeldOutWholeAndEqualPlayersDraw(t *testing.T) {
	coins, err := os.ReadFile("../../../examples/coins.fzn")
	dir := t.TempDir()
	for _, name := range []string{"a/1.fzn", "a/2.fzn", "b/1.fzn"} {
		if err == nil {
			err = os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755)
		}
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name), coins, 0o644)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	training, heldOut, err := findFiles(dir, 2, 0)
	if err != nil || len(training) != 1 || len(heldOut) != 2 {
		t.Fatalf("got %v, %v and %v", training, heldOut, err)
	}
	if got := play(training[0], 1, share.Tuned(), share.Tuned()); got != 0.5 {
		t.Errorf("got %v", got)
	}
}
