package score_test

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

// run makes a record of "STATUS OBJECTIVE MILLISECONDS VERDICT", where - is no objective and the last two are optional.
func run(entrant string, goal record.Goal, text string) record.Record {
	words := append(strings.Fields(text), "0", "")
	r := record.Record{Key: record.Key{Entrant: entrant}, Goal: goal, Limits: record.Limits{TimeMS: 60_000}}
	r.Status, r.End = record.Status(words[0]), record.Finished
	r.Objective, _ = record.ParseObjective(strings.ReplaceAll(words[1], ",", " "))
	r.TimeMS, _ = strconv.ParseInt(words[2], 10, 64)
	if words[3] != "0" {
		r.Check.Verdict = record.Verdict(words[3])
	}
	return r
}

func TestPoints(t *testing.T) {
	for _, c := range []struct {
		rule       score.Rule
		goal       record.Goal
		a, b       string
		forA, forB float64
	}{
		{score.Complete, record.Minimize, "unknown -", "unknown -", 0, 0},
		{score.Complete, record.Minimize, "solved 9", "unknown -", 1, 0},
		{score.Complete, record.Minimize, "optimal 5 9000", "solved 5 10", 1, 0},
		{score.Complete, record.Maximize, "solved 6", "solved 5", 1, 0},
		{score.Complete, record.Minimize, "solved 1,9", "solved 2,0", 1, 0},
		{score.Complete, record.Minimize, "solved 9007199254740992", "solved 9007199254740993", 1, 0},
		{score.Complete, record.Minimize, "solved 0.3", "solved 0.30000000001", 0.5, 0.5},
		{score.Complete, record.Minimize, "solved 5 10", "solved 5 60000", 0.5, 0.5},
		{score.Complete, record.Minimize, "optimal 5 1999", "optimal 5 3000", 0.75, 0.25},
		{score.Complete, record.Satisfy, "solved - 10", "solved - 900", 0.5, 0.5},
		{score.Complete, record.Satisfy, "unsatisfiable - 10", "unsatisfiable - 1000", 1, 0},
		{score.Incomplete, record.Minimize, "optimal 5 1000", "solved 5 9000", 0.5, 0.5},
		{score.Incomplete, record.Satisfy, "solved - 1000", "solved - 3000", 0.75, 0.25},
		{score.Paper, record.Maximize, "solved 100", "solved 99", 1, 0},
		{score.Paper, record.Minimize, "optimal 1000 0", "solved 1009", 0, 0},
		{score.Paper, record.Minimize, "solved -100", "solved -99", 1, 0},
		{score.Paper, record.Minimize, "solved 0", "solved 1", 1, 0},
		{score.Paper, record.Minimize, "optimal 5 1000", "optimal 5 6000", 1, 0},
		{score.Paper, record.Satisfy, "solved - 1000", "solved - 5999", 0, 0},
		{score.Paper, record.Satisfy, "solved - 59000", "unknown - 60000", 1, 0},
	} {
		m := score.Method{Rule: c.rule, Unit: time.Second}
		a, b := &score.Run{Record: run("a", c.goal, c.a)}, &score.Run{Record: run("b", c.goal, c.b)}
		if forA, forB := m.Points(a, b), m.Points(b, a); forA != c.forA || forB != c.forB {
			t.Errorf("%s rule, %s, %q against %q: got %g and %g, want %g and %g", c.rule, c.goal, c.a, c.b, forA, forB, c.forA, c.forB)
		}
	}
}

var complete = score.Method{Rule: score.Complete, Unit: time.Second}

func TestJudging(t *testing.T) {
	for _, c := range []struct{ reference, a, b, want string }{
		{"", "optimal 5 0 valid", "solved 4 0 valid", "wrong fine best 4"},
		{"", "optimal 5 0 valid", "solved 4 0 unchecked", "doubted fine best 4"},
		{"", "optimal 5 0 valid", "solved 4 0 invalid", "fine wrong best 5"},
		{"", "unsatisfiable -", "solved 4 0 valid", "wrong fine best 4"},
		{"", "unsatisfiable 4", "unknown -", "wrong fine best "},
		{"solved 3", "optimal 4 0 valid", "solved 4 0 valid", "wrong fine best 3"},
		{"solved 3", "unsatisfiable -", "optimal 2 0 valid", "wrong fine best 2"},
		{"optimal 3", "solved 2 0 unchecked", "optimal 3 0 valid", "wrong fine best 3"},
		{"optimal 3", "solved 2 0 valid", "optimal 3 0 valid", "doubted wrong best 2"},
		{"unsatisfiable -", "solved 2 0 unchecked", "unsatisfiable -", "wrong fine best "},
	} {
		records := []record.Record{run("a", record.Minimize, c.a), run("b", record.Minimize, c.b)}
		if c.reference != "" {
			known := run("", record.Minimize, c.reference)
			records[0].Reference = record.Reference{Status: known.Status, Best: known.Objective}
		}
		in := score.Count(records, nil, complete).Instances[0]
		got := ""
		for _, r := range in.Runs() {
			switch {
			case r.Wrong != "" && r.Points == 0:
				got += "wrong "
			case r.Doubt != "":
				got += "doubted "
			default:
				got += "fine "
			}
		}
		if got += "best " + in.Best.String(); got != c.want {
			t.Errorf("%q and %q with the reference %q: got %q, want %q", c.a, c.b, c.reference, got, c.want)
		}
	}
}

func TestSeedsAverageAndMissingRunsDoNotCount(t *testing.T) {
	var records []record.Record
	add := func(instance string, seed int, entrant, outcome string) {
		r := run(entrant, record.Minimize, outcome)
		r.Name, r.Seed = instance, seed
		records = append(records, r)
	}
	add("x", 1, "a", "solved 1")
	add("x", 1, "b", "solved 2")
	add("x", 2, "a", "solved 2")
	add("x", 2, "b", "solved 2")
	add("y", 1, "b", "solved 1")
	s := score.Count(records, nil, complete)
	if a, b := s.Entrants[0], s.Entrants[1]; a.Score != 0.75 || a.Missing != 1 || b.Score != 0.25 || b.Missing != 0 {
		t.Errorf("got %+v and %+v", a, b)
	}
}

func TestBootstrapMatchesTheBinomialInterval(t *testing.T) {
	var records []record.Record
	for i := range 400 {
		a, b := run("a", record.Minimize, "solved 1"), run("b", record.Minimize, fmt.Sprint("solved ", 2*min(1, i%4)))
		a.Name, b.Name = strconv.Itoa(i), strconv.Itoa(i)
		records = append(records, a, b)
	}
	got := score.Count(records, nil, complete).Shares()[0]
	margin := 1.96 * math.Sqrt(0.75*0.25/400)
	if got.Share != 0.75 || math.Abs(*got.Low-(0.75-margin)) > 0.006 || math.Abs(*got.High-(0.75+margin)) > 0.006 {
		t.Errorf("got %+v, want 0.75 ± %.3f", got, margin)
	}
}

func TestOneInstanceGivesNoInterval(t *testing.T) {
	records := []record.Record{run("a", record.Minimize, "solved 1"), run("b", record.Minimize, "solved 2")}
	if got := score.Count(records, nil, complete).Shares()[0]; got.Share != 1 || got.Low != nil || got.High != nil {
		t.Errorf("got %+v, want the whole share and no interval", got)
	}
}
