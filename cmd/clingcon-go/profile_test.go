package main

import (
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// BenchmarkProfile is the work behind default.pgo: a second of free search on
// each FlatZinc file in a folder. `make pgo` runs it.
func BenchmarkProfile(b *testing.B) {
	files, err := filepath.Glob(filepath.Join(os.Getenv("FLATZINC"), "*.fzn"))
	if err != nil || len(files) == 0 {
		b.Skip("FLATZINC names no folder with FlatZinc files")
	}
	for b.Loop() {
		for _, file := range files {
			s := defaultSettings()
			s.engine.FreeSearch, s.milliseconds, started = true, 1000, time.Now()
			if err := s.run(file, &printer{settings: s, out: io.Discard, log: io.Discard}); err != nil {
				b.Fatal(err)
			}
		}
	}
}
