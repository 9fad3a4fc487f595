// Package score judges runs against each other and counts their Borda points.
package score

import (
	"cmp"
	"maps"
	"slices"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/reference"
)

// A Run is a record with the judgement on it.
type Run struct {
	record.Record
	Wrong  string  // why the answer is wrong, if it is
	Doubt  string  // a contradiction that convicts nobody
	Points float64 // taken from all the others in its heat; under the area rule, its area
}

// Answered reports whether the run gave an answer that counts.
func (r *Run) Answered() bool { return r.Wrong == "" && r.Status != record.Unknown }

// Closed reports whether the run rightly left nothing to search for.
func (r *Run) Closed() bool { return r.Wrong == "" && r.Record.Closed() }

// A Heat is the runs on one instance with one seed.
type Heat struct {
	Seed int
	Runs map[string]*Run // by entrant; one that did not run is absent
}

// Sorted returns the runs by entrant.
func (h Heat) Sorted() []*Run {
	return slices.SortedFunc(maps.Values(h.Runs), func(a, b *Run) int { return cmp.Compare(a.Entrant, b.Entrant) })
}

// An Instance holds all runs on one instance.
type Instance struct {
	record.Instance
	Goal      record.Goal
	Reference record.Reference
	Best      record.Objective // of the reference and all answers that count
	Heats     []Heat
}

// Runs returns the runs by seed, then by entrant.
func (in *Instance) Runs() []*Run {
	var runs []*Run
	for _, heat := range in.Heats {
		runs = append(runs, heat.Sorted()...)
	}
	return runs
}

// AtBest reports whether a run gave an answer than which no better is known.
func (in *Instance) AtBest(r *Run) bool { return r.Answered() && !in.Goal.Better(in.Best, r.Objective) }

// gather groups records by instance, in the order of their names. A reference table replaces the rows stored
// in the records.
func gather(records []record.Record, table reference.Table) []*Instance {
	records = slices.Clone(records)
	slices.SortStableFunc(records, func(a, b record.Record) int {
		return cmp.Or(cmp.Compare(a.Suite, b.Suite), cmp.Compare(a.Class, b.Class), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Seed, b.Seed))
	})
	var instances []*Instance
	var in *Instance
	for _, r := range records {
		if in == nil || in.Instance != r.Instance {
			in = &Instance{Instance: r.Instance}
			instances = append(instances, in)
		}
		if len(in.Heats) == 0 || in.Heats[len(in.Heats)-1].Seed != r.Seed {
			in.Heats = append(in.Heats, Heat{Seed: r.Seed, Runs: map[string]*Run{}})
		}
		in.Heats[len(in.Heats)-1].Runs[r.Entrant] = &Run{Record: r}
		if r.Goal != "" && !in.Goal.Optimises() {
			in.Goal = r.Goal
		}
		if r.Reference.Status != "" {
			in.Reference = r.Reference
		}
	}
	for _, in := range instances {
		if ref, ok := table.Find(in.Instance); ok {
			in.Reference = ref
		}
		for _, run := range in.Runs() {
			run.Goal = in.Goal // a logic program shows its goal only to the runs that solve it
		}
	}
	return instances
}
