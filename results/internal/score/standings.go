package score

import (
	"cmp"
	"maps"
	"slices"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/reference"
)

// Standings are the judged and scored runs of a benchmark.
//
// Two entrants meet wherever both ran an instance with the same seed. An instance's points are the mean over its
// seeds, so that totals don't grow with the number of repeats.
type Standings struct {
	Method    Method
	Entrants  []*Entrant // best first
	Classes   []*Class
	Instances []*Instance
}

// An Entrant is one solver's totals.
type Entrant struct {
	Name      string  `json:"solver"`
	Score     float64 `json:"score"`
	Runs      int     `json:"runs"`
	Answered  int     `json:"answered"`
	Closed    int     `json:"closed"`
	Wrong     int     `json:"wrong"`
	Unchecked int     `json:"unchecked"`
	Failed    int     `json:"failed"`  // by a crash, a hang or a memory-out
	Missing   int     `json:"missing"` // heats that it did not run in
	Place     int     `json:"place"`   // equal scores share one
	AtBest    int     `json:"at_best_known"`
}

// A Class is the totals over the instances of one model.
type Class struct {
	Suite  string             `json:"suite"`
	Name   string             `json:"class"`
	Goal   record.Goal        `json:"goal,omitempty"`
	Size   int                `json:"instances"`
	Scores map[string]float64 `json:"scores"`
}

// Count judges and scores records, which must have distinct keys. The table may be nil. If any entrants are named,
// only they are scored, though the others' solutions still serve as evidence.
func Count(records []record.Record, table reference.Table, method Method, only ...string) *Standings {
	s := &Standings{Method: method, Instances: gather(records, table)}
	entrants := map[string]*Entrant{}
	for _, r := range records {
		if len(only) == 0 || slices.Contains(only, r.Entrant) {
			entrants[r.Entrant] = &Entrant{Name: r.Entrant}
		}
	}
	s.Instances = slices.DeleteFunc(s.Instances, func(in *Instance) bool {
		judge(in)
		in.Heats = slices.DeleteFunc(in.Heats, func(heat Heat) bool {
			maps.DeleteFunc(heat.Runs, func(name string, _ *Run) bool { return entrants[name] == nil })
			return len(heat.Runs) == 0
		})
		return len(in.Heats) == 0
	})
	heats := 0
	for _, in := range s.Instances {
		heats += len(in.Heats)
		for _, heat := range in.Heats {
			s.award(heat)
		}
		class := s.classOf(in)
		for _, heat := range in.Heats {
			for name, e := range entrants {
				var points float64
				if run := heat.Runs[name]; run != nil {
					points = run.Points
					e.add(in, run)
				} else if method.Rule == Area { // or staying away would pay
					points = heat.Sorted()[0].Limits.Time().Seconds()
				} else {
					continue
				}
				class.Scores[name] += points / float64(len(in.Heats))
				e.Score += points / float64(len(in.Heats))
			}
		}
	}
	s.rank(entrants, heats)
	return s
}

func (s *Standings) rank(entrants map[string]*Entrant, heats int) {
	s.Entrants = slices.SortedFunc(maps.Values(entrants), func(a, b *Entrant) int {
		return cmp.Or(s.Method.Compare(a.Score, b.Score), cmp.Compare(a.Name, b.Name))
	})
	for i, e := range s.Entrants {
		e.Missing, e.Place = heats-e.Runs, i+1
		if i > 0 && s.Method.Compare(e.Score, s.Entrants[i-1].Score) == 0 {
			e.Place = s.Entrants[i-1].Place
		}
	}
}

func (s *Standings) award(heat Heat) {
	runs := heat.Sorted() // a fixed order makes the float sums repeat exactly
	if s.Method.Rule == Area {
		s.Method.measureAreas(runs)
		return
	}
	for _, a := range runs {
		for _, b := range runs {
			if a != b {
				a.Points += s.Method.Points(a, b)
			}
		}
	}
}

// classOf counts an instance into its class. The instances of a class must come together.
func (s *Standings) classOf(in *Instance) *Class {
	if n := len(s.Classes); n == 0 || s.Classes[n-1].Suite != in.Suite || s.Classes[n-1].Name != in.Class {
		s.Classes = append(s.Classes, &Class{Suite: in.Suite, Name: in.Class, Scores: map[string]float64{}})
	}
	class := s.Classes[len(s.Classes)-1]
	class.Size++
	if in.Goal != "" && !class.Goal.Optimises() {
		class.Goal = in.Goal
	}
	return class
}

func (e *Entrant) add(in *Instance, run *Run) {
	count := func(n *int, condition bool) {
		if condition {
			*n++
		}
	}
	e.Runs++
	count(&e.AtBest, in.AtBest(run))
	count(&e.Answered, run.Answered())
	count(&e.Closed, run.Closed())
	count(&e.Wrong, run.Wrong != "")
	count(&e.Unchecked, run.Check.Verdict == record.Unchecked)
	count(&e.Failed, run.Failed())
}

// Runs returns the runs that meet a condition.
func (s *Standings) Runs(condition func(*Run) bool) []*Run {
	var runs []*Run
	for _, in := range s.Instances {
		runs = append(runs, slices.DeleteFunc(in.Runs(), func(r *Run) bool { return !condition(r) })...)
	}
	return runs
}
