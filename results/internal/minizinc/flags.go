package minizinc

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

// Plain returns the solver without flags.
func (s Solver) Plain() Solver {
	s.Flags = nil
	return s
}

// WithStdLibrary returns the solver set to use MiniZinc's standard decompositions.
func (s Solver) WithStdLibrary() Solver {
	s.Flags = append(slices.Clone(s.Flags), "-G", "std")
	return s
}

// WithSeed returns the solver set to a random seed, if it takes one and the seed is not 0.
func (s Solver) WithSeed(seed int) Solver {
	if seed != 0 && s.TakesSeed() {
		s.Flags = append(slices.Clone(s.Flags), "-r", strconv.Itoa(seed))
	}
	return s
}

// TakesSeed reports whether the solver has a random seed.
func (s Solver) TakesSeed() bool { return s.supports("-r") }

// Threads returns the number of threads that the flags ask for.
func (s Solver) Threads() int {
	_, flags := s.splitFlags()
	if i := slices.Index(flags, "-p"); i >= 0 && i+1 < len(flags) {
		if n, err := strconv.Atoi(flags[i+1]); err == nil && n > 0 {
			return n
		}
	}
	return 1
}

func (s Solver) supports(flag string) bool { return slices.Contains(s.StdFlags, flag) }

// FlatteningID is equal for solvers that flatten alike because they differ only in how they search.
func (s Solver) FlatteningID() string { return strings.Join(s.flatteningSelection(), "\x00") }

// flatteningSelection selects the solver with only the flags that shape its FlatZinc.
func (s Solver) flatteningSelection() []string {
	flattening, _ := s.splitFlags()
	return append([]string{"--solver", s.Selector}, flattening...)
}

// splitFlags separates the flattener's flags from the solver's, and spells the latter as a FlatZinc solver
// expects them. It does MiniZinc's part of the work when a solver is started directly on flattened input.
func (s Solver) splitFlags() (flattening, solving []string) {
	for i := 0; i < len(s.Flags); i++ {
		flag := s.Flags[i]
		value := func() []string {
			i++
			return s.Flags[i:min(i+1, len(s.Flags))]
		}
		standard := func(short string, value ...string) {
			if s.supports(short) || s.Executable == "" {
				solving = append(append(solving, short), value...)
			}
		}
		switch flag {
		case "-G", "--globals-dir", "--mzn-globals-dir", "-I", "--search-dir", "-D", "--cmdline-data",
			"-d", "--data", "-m", "--model", "--stdlib-dir", "--pre-passes":
			flattening = append(append(flattening, flag), value()...)
		case "--two-pass", "--use-gecode", "--shave", "--sac", "--no-optimize", "--no-chain-compression",
			"--no-half-reifications", "--only-range-domains", "--allow-multiple-assignments":
			flattening = append(flattening, flag)
		case "-f", "--free-search":
			standard("-f")
		case "-p", "--parallel":
			standard("-p", value()...)
		case "-r", "--seed", "--random-seed":
			standard("-r", value()...)
		case "--fzn-flags", "--flatzinc-flags", "--backend-flags":
			solving = append(solving, strings.Fields(strings.Join(value(), ""))...)
		case "--fzn-flag", "--flatzinc-flag", "--backend-flag":
			solving = append(solving, value()...)
		default:
			if len(flag) > 2 && flag[0] == '-' && strings.ContainsRune("GIDO", rune(flag[1])) { // -Gstd, -O2
				flattening = append(flattening, flag)
			} else {
				solving = append(solving, flag)
			}
		}
	}
	return flattening, solving
}

// flatZincCommand returns the command that solves a FlatZinc file. Going through MiniZinc would parse and
// rewrite the file on the solver's clock, so that is only for solvers that have no program of their own.
func (t Tool) flatZincCommand(s Solver, file string, optimises bool, limit time.Duration) []string {
	_, flags := s.splitFlags()
	if s.Executable == "" {
		return slices.Concat([]string{t.Path, "--solver", s.Selector}, flags, raceFlags(optimises, limit), []string{file})
	}
	args := append([]string{s.Executable}, flags...)
	switch {
	case optimises && s.supports("-i"):
		args = append(args, "-i")
	case optimises && s.supports("-a"):
		args = append(args, "-a")
	}
	if s.supports("-t") {
		args = append(args, "-t", milliseconds(limit))
	}
	return append(args, file)
}

// raceFlags ask MiniZinc for every improving solution within the limit.
func raceFlags(optimises bool, limit time.Duration) []string {
	flags := []string{"--time-limit", milliseconds(limit)}
	if optimises {
		flags = append(flags, "--intermediate")
	}
	return flags
}

// outputFlags make MiniZinc print solutions as assignments, whatever the model's output item says.
func outputFlags() []string { return []string{"--output-mode", "dzn", "--output-objective"} }

func milliseconds(d time.Duration) string { return strconv.FormatInt(max(1, d.Milliseconds()), 10) }
