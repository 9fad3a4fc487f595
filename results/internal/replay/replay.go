// Package replay enters our runs in a published MiniZinc Challenge, after the fact.
package replay

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/published"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/reference"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

// Options say how our runs meet the published ones.
type Options struct {
	Category    published.Category
	Cut         time.Duration // 0 leaves the Challenge its own limit
	Stretch     float64       // multiplies our times
	Calibration *Calibration  // if set, it finds the stretch
	Method      score.Method
	Reference   reference.Table
	// Entrants narrows our side to those of ours that it names, and the published side likewise.
	Entrants []string
}

// A Replay is one category of one year, with our entrants in it.
type Replay struct {
	*score.Standings
	Challenge   *published.Challenge
	Category    published.Category
	Limit       time.Duration // that everyone is held to
	Stretch     float64
	Calibration *Calibration
	OurLimits   []record.Limits // under which our runs were made
	Published   int             // the number of instances that the year has
	ours        map[string]bool
}

// Ours reports whether an entrant is one that we entered.
func (r *Replay) Ours(entrant string) bool { return r.ours[entrant] }

// Enter returns a replay of each Challenge that shares an instance with our records.
func Enter(ours []record.Record, challenges []*published.Challenge, o Options, notices io.Writer) ([]*Replay, error) {
	entries, err := match(ours, challenges, notices)
	if err != nil {
		return nil, err
	}
	if o.Calibration != nil {
		if o.Stretch, err = o.Calibration.stretch(entries, o); err != nil {
			return nil, err
		}
	}
	ourLabels, theirLabels, err := sides(o.Entrants, ours, challenges)
	if err != nil {
		return nil, err
	}
	var replays []*Replay
	for _, e := range entries {
		if e.ours = only(ourLabels, e.ours); len(e.ours) == 0 {
			continue
		}
		r, err := e.replay(o, theirLabels)
		if err != nil {
			return nil, err
		}
		replays = append(replays, r)
	}
	if replays == nil {
		return nil, errors.New("the chosen entrants ran none of the published instances")
	}
	return replays, nil
}

// sides splits labels into ours and the published ones. A label that both sides have is ours.
func sides(labels []string, ours []record.Record, challenges []*published.Challenge) (our, their []string, err error) {
	for _, label := range labels {
		switch {
		case slices.ContainsFunc(ours, func(r record.Record) bool { return r.Entrant == label }):
			our = append(our, label)
		case slices.ContainsFunc(challenges, func(c *published.Challenge) bool { return c.Has(label) }):
			their = append(their, label)
		default:
			return nil, nil, fmt.Errorf("no entrant is called %q", label)
		}
	}
	return our, their, nil
}

// only keeps the records of some entrants, or all if it is given none.
func only(labels []string, records []record.Record) []record.Record {
	return slices.DeleteFunc(slices.Clone(records), func(r record.Record) bool {
		return len(labels) > 0 && !slices.Contains(labels, r.Entrant)
	})
}

func (e entry) limit(cut time.Duration) time.Duration {
	return min(cmp.Or(cut, e.challenge.Limit), e.challenge.Limit)
}

func (e entry) field(o Options, labels []string) ([]record.Record, error) {
	c := e.challenge
	if err := errors.Join(c.CanCut(e.limit(o.Cut)), o.Method.CanScore(c)); err != nil {
		return nil, err
	}
	field, err := c.In(o.Category)
	if err != nil {
		return nil, err
	}
	if field = only(labels, field); len(field) == 0 {
		return nil, fmt.Errorf("%s has none of %q in the category %s", c.Path, labels, o.Category)
	}
	return field, nil
}

func (e entry) replay(o Options, theirLabels []string) (*Replay, error) {
	field, err := e.field(o, theirLabels)
	if err != nil {
		return nil, err
	}
	findings := e.challenge.Findings()
	r := &Replay{
		Challenge: e.challenge, Category: o.Category, Limit: e.limit(o.Cut), Stretch: o.Stretch, Calibration: o.Calibration,
		Published: len(findings), ours: map[string]bool{},
	}
	var records []record.Record
	labels := e.labels()
	seeds := map[record.Instance]map[int]bool{}
	for _, run := range e.ours {
		if !slices.Contains(r.OurLimits, run.Limits) {
			r.OurLimits = append(r.OurLimits, run.Limits)
		}
		if seeds[run.Instance] == nil {
			seeds[run.Instance] = map[int]bool{}
		}
		run.Entrant, run.Reference = labels[run.Entrant], stronger(run, findings[run.Instance])
		seeds[run.Instance][run.Seed], r.ours[run.Entrant] = true, true
		records = append(records, run.Replayed(r.Limit, o.Stretch))
	}
	// A published entrant ran once, and that run meets each of our seeds.
	for _, run := range field {
		for _, run.Seed = range slices.Sorted(maps.Keys(seeds[run.Instance])) {
			records = append(records, run.Replayed(r.Limit, 1))
		}
	}
	r.Standings = score.Count(records, o.Reference, o.Method)
	return r, nil
}

// labels sets apart those of our entrants that have the name of a published one.
func (e entry) labels() map[string]string {
	labels := map[string]string{}
	for _, run := range e.ours {
		labels[run.Entrant] = run.Entrant
	}
	for own, label := range labels {
		for e.challenge.Has(label) || label != own && labels[label] != "" {
			label = "ours:" + label
		}
		labels[own] = label
	}
	return labels
}

// stronger returns what a run is held to: the row that it stores, or what the whole Challenge found if that says more.
// A contested finding would convict entrants that the Challenge let stand.
func stronger(run record.Record, found published.Finding) record.Reference {
	stored := run.Reference
	if found.Contested || found.Status == "" || stored.Status == record.Optimal || stored.Status == record.Unsatisfiable ||
		run.Goal.Better(stored.Best, found.Best) {
		return stored
	}
	return found.Reference
}
