package replay

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/clingcon-go/clingcon-go/results/internal/published"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// An entry is our runs on the instances of one Challenge, under their published names.
type entry struct {
	challenge *published.Challenge
	ours      []record.Record
}

// match deals our records out to the Challenges, and says which are left over.
func match(ours []record.Record, challenges []*published.Challenge, notices io.Writer) ([]entry, error) {
	entries := make([]entry, len(challenges))
	goals := map[record.Instance]record.Goal{}
	for i, c := range challenges {
		if other := slices.IndexFunc(challenges[:i], func(o *published.Challenge) bool { return o.Suite == c.Suite }); other >= 0 {
			return nil, fmt.Errorf("%s and %s are both the results of %s", challenges[other].Path, c.Path, c.Suite)
		}
		entries[i].challenge = c
		for _, r := range c.Records {
			goals[r.Instance] = r.Goal
		}
	}
	leftOut := map[string]string{} // the reason, by instance
	origins := map[record.Key]record.Instance{}
	for _, run := range ours {
		origin := run.Instance
		home, in, err := homeOf(origin, entries)
		if err == nil && run.Goal != "" && run.Goal != goals[in] {
			err = fmt.Errorf("its goal is to %s, and the published one is to %s", run.Goal, goals[in])
		}
		if err != nil {
			leftOut[origin.String()] = err.Error()
			continue
		}
		run.Instance, run.Goal = in, goals[in]
		if other, twice := origins[run.Key]; twice {
			return nil, fmt.Errorf("%s and %s are both the published instance %s", other, origin, in)
		}
		origins[run.Key] = origin
		home.ours = append(home.ours, run)
	}
	if len(leftOut) > 0 {
		first := slices.Min(slices.Collect(maps.Keys(leftOut)))
		if len(origins) == 0 {
			return nil, fmt.Errorf("none of our instances can be entered, such as %s: %s", first, leftOut[first])
		}
		fmt.Fprintf(notices, "leaving out %d of our instances, such as %s: %s\n", len(leftOut), first, leftOut[first])
	}
	return slices.DeleteFunc(entries, func(e entry) bool {
		if e.ours == nil {
			fmt.Fprintf(notices, "leaving out %s: we ran none of its instances\n", e.challenge.Path)
		}
		return e.ours == nil
	}), nil
}

// homeOf returns the one entry whose Challenge has an instance, and the instance's name there.
func homeOf(ours record.Instance, entries []entry) (home *entry, in record.Instance, err error) {
	for i := range entries {
		found, ok := entries[i].challenge.Find(ours)
		if !ok {
			continue
		}
		if home != nil {
			return nil, in, fmt.Errorf("%s and %s both have it, so its suite needs a year for a name", in.Suite, found.Suite)
		}
		home, in = &entries[i], found
	}
	if home == nil {
		return nil, in, errors.New("the published results have no instance of that year, class and name")
	}
	return home, in, nil
}
