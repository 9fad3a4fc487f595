// Package record defines the stored result of one run, and the folder that holds such results.
//
// Stored records must open in every later release: add fields, but never rename one or change its meaning.
// docs/benchmarking.md describes the format.
package record

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// Version is the format version that this release writes.
const Version = 1

// A Record is one run of one entrant on one instance.
type Record struct {
	Version int `json:"v"`
	Key
	Goal Goal `json:"goal,omitempty"` // empty if the run ended before the goal was known
	Outcome
	Check     Check     `json:"check,omitzero"`
	Reference Reference `json:"reference,omitzero"`
	Solver    Solver    `json:"solver"`
	MiniZinc  string    `json:"minizinc,omitempty"`
	Limits    Limits    `json:"limits"`
	Hardware  Hardware  `json:"hardware"`
	Date      string    `json:"date,omitempty"` // the day of the run in UTC, as 2006-01-02
}

// Closed reports whether the run claims to have left nothing to search for.
func (r *Record) Closed() bool {
	return r.Status != Unknown && (r.Status != Solved || !r.Goal.Optimises())
}

// Failed reports whether the run ended in a crash, a hang or a memory-out.
func (r *Record) Failed() bool { return r.End != Finished && r.End != Timeout }

// An Instance names one problem of a suite.
type Instance struct {
	Suite string `json:"suite"`
	Class string `json:"class"`
	Name  string `json:"instance"`
}

func (i Instance) String() string { return i.Suite + "/" + i.Class + "/" + i.Name }

// A Key tells the runs of a folder apart.
type Key struct {
	Instance
	Entrant string `json:"entrant"`
	Seed    int    `json:"seed,omitempty"` // 0 is the solver's own default
}

func (k Key) String() string {
	if k.Seed != 0 {
		return fmt.Sprintf("%s on %s with seed %d", k.Entrant, k.Instance, k.Seed)
	}
	return fmt.Sprintf("%s on %s", k.Entrant, k.Instance)
}

// An Outcome is what a solver said within the time limit, and how its process ended.
type Outcome struct {
	Status    Status    `json:"status"`
	End       End       `json:"end"`
	TimeMS    int64     `json:"time_ms"` // of the final answer; without one, of the end of the run
	Objective Objective `json:"objective,omitempty"`
	Trace     []Step    `json:"trace,omitempty"`
	PeakMiB   int64     `json:"peak_mib,omitempty"`
	Message   string    `json:"message,omitempty"`
}

// A Status is a solver's claim.
type Status string

// The claims.
const (
	Unknown       Status = "unknown"
	Solved        Status = "solved"
	Optimal       Status = "optimal"
	Unsatisfiable Status = "unsatisfiable"
)

// HasSolution reports whether the claim comes with a solution.
func (s Status) HasSolution() bool { return s == Solved || s == Optimal }

// An End is how a run stopped.
type End string

// The ends.
const (
	Finished  End = "finished"
	Timeout   End = "timeout"
	Hang      End = "hang" // ignored the request to stop, and was killed
	Crash     End = "crash"
	MemoryOut End = "memory-out"
)

// A Check is the result of verifying a run's final solution.
type Check struct {
	Verdict Verdict `json:"verdict"`
	By      string  `json:"by,omitempty"`
	Note    string  `json:"note,omitempty"`
}

// A Verdict says whether a solution holds.
type Verdict string

// The verdicts.
const (
	Valid     Verdict = "valid"
	Invalid   Verdict = "invalid"
	Unchecked Verdict = "unchecked"
)

// A Reference is what was known of an instance before the run.
type Reference struct {
	Status Status    `json:"status"`
	Best   Objective `json:"best,omitempty"`
}

// A Solver is the program behind an entrant.
type Solver struct {
	ID      string   `json:"id"`
	Version string   `json:"version,omitempty"`
	Flags   []string `json:"flags,omitempty"`
	// StdLibrary is set where the solver's own library could not read the model, so that -G std was used.
	StdLibrary bool `json:"std_library,omitempty"`
}

func (s Solver) String() string {
	return strings.Join(strings.Fields(s.ID+" "+s.Version+" "+strings.Join(s.Flags, " ")), " ")
}

// Limits are the conditions that runs must share to be compared.
type Limits struct {
	TimeMS            int64  `json:"time_ms"`
	MemoryMiB         int64  `json:"memory_mib,omitempty"`
	UntimedFlattening bool   `json:"untimed_flattening,omitempty"`
	SameFlatZinc      string `json:"same_flatzinc,omitempty"`
	// Published marks the limit of a Challenge, whose other conditions are not stated.
	Published bool `json:"-"`
}

// Match reports whether runs under the two limits may be compared. Those of any Challenges may.
func (l Limits) Match(other Limits) bool { return l == other || l.Published && other.Published }

// Time returns the time limit.
func (l Limits) Time() time.Duration { return time.Duration(l.TimeMS) * time.Millisecond }

func (l Limits) String() string {
	s := fmt.Sprintf("%g s", l.Time().Seconds())
	if l.MemoryMiB > 0 {
		s += fmt.Sprintf(", %d MiB", l.MemoryMiB)
	}
	if l.UntimedFlattening {
		s += ", flattening not timed"
	}
	if l.SameFlatZinc != "" {
		s += ", the same FlatZinc from the library of " + l.SameFlatZinc
	}
	if l.Published {
		s += ", as published"
	}
	return s
}

// Hardware describes the machine of a run without naming it.
type Hardware struct {
	CPU       string `json:"cpu,omitempty"`
	Cores     int    `json:"cores"`
	MemoryMiB int64  `json:"memory_mib,omitempty"`
	Platform  string `json:"platform"`
}

func (h Hardware) String() string {
	s := fmt.Sprintf("%s, %d cores", h.Platform, h.Cores)
	if h.CPU != "" {
		s = h.CPU + ", " + s
	}
	if h.MemoryMiB > 0 {
		s += fmt.Sprintf(", %.0f GiB", float64(h.MemoryMiB)/1024)
	}
	return s
}

func (r *Record) validate() error {
	switch {
	case r.Version < 1:
		return errors.New(`it has no format version "v"`)
	case r.Suite == "" || r.Class == "" || r.Name == "" || r.Entrant == "":
		return errors.New("it lacks a suite, class, instance or entrant")
	case r.Limits.TimeMS <= 0 || r.TimeMS < 0:
		return errors.New("its time or time limit is impossible")
	case r.Status.HasSolution() && r.Goal.Optimises() && r.Objective == nil:
		return errors.New("its solution has no objective")
	}
	return errors.Join(
		oneOf("status", r.Status, Unknown, Solved, Optimal, Unsatisfiable),
		oneOf("end", r.End, Finished, Timeout, Hang, Crash, MemoryOut),
		oneOf("goal", r.Goal, "", Satisfy, Minimize, Maximize),
		oneOf("verdict", r.Check.Verdict, "", Valid, Invalid, Unchecked),
	)
}

func oneOf[T ~string](field string, value T, allowed ...T) error {
	for _, a := range allowed {
		if value == a {
			return nil
		}
	}
	return fmt.Errorf("%q is no %s", value, field)
}
