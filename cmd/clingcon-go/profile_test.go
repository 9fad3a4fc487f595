package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// BenchmarkProfile is the work behind default.pgo: a second of free search on
// each FlatZinc or aspif file in a folder. `make pgo` runs it.
func BenchmarkProfile(b *testing.B) {
	files, err := filepath.Glob(filepath.Join(os.Getenv("FLATZINC"), "*.fzn"))
	if err != nil || len(files) == 0 {
		b.Skip("FLATZINC names no folder with FlatZinc files")
	}
	programs, _ := filepath.Glob(filepath.Join(os.Getenv("FLATZINC"), "*.aspif")) // the pattern was good above
	for b.Loop() {
		for _, file := range programs {
			cmd := aspCommand()
			cmd.SilenceErrors, cmd.SilenceUsage, started = true, true, time.Now()
			cmd.SetArgs([]string{"--time-limit=1", "--outf=3", file})
			cmd.SetErr(io.Discard)
			if status, _ := errors.AsType[exitStatus](cmd.ExecuteContext(b.Context())); status%10 > 1 {
				b.Fatalf("%s is no valid program", file)
			}
		}
		for _, file := range files {
			s := defaultSettings()
			s.engine.FreeSearch, s.milliseconds, started = true, 1000, time.Now()
			if err := s.run(file, &printer{settings: s, out: io.Discard, log: io.Discard}); err != nil {
				b.Fatal(err)
			}
		}
	}
}
