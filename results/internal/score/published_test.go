package score_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/published"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/score"
)

func TestEveryPublishedScore(t *testing.T) {
	corpus := os.Getenv("CLINGCON_CORPUS")
	if corpus == "" {
		t.Skip("CLINGCON_CORPUS is unset")
	}
	for year, unit := range map[string]time.Duration{"2015": time.Millisecond, "2018": time.Second, "2019": time.Second, "2020": time.Second} {
		t.Run(year, func(t *testing.T) {
			recompute(t, filepath.Join(corpus, "challenge", "official", year+".json"), year, unit)
		})
	}
}

func recompute(t *testing.T, path, year string, unit time.Duration) {
	var official struct {
		Results struct {
			Solvers, Problems, Benchmarks []string
			Instances                     [][]int
			Complete                      [][][]float64 `json:"scores"`
			Incomplete                    [][][]float64 `json:"scores_loc"`
		}
	}
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &official)
	}
	if err != nil {
		t.Fatal(err)
	}
	challenge, err := published.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	o := official.Results
	benchmark := map[record.Instance]int{}
	for p, problem := range o.Problems {
		for _, i := range o.Instances[p] {
			benchmark[record.Instance{Suite: year, Class: problem, Name: o.Benchmarks[i]}] = i
		}
	}
	for rule, want := range map[score.Rule][][][]float64{score.Complete: o.Complete, score.Incomplete: o.Incomplete} {
		if rule == score.Incomplete && year == "2020" {
			continue // that year's table lets two proofs that an optimisation problem has no solution share a point
		}
		s := score.Count(challenge.Records, nil, score.Method{Rule: rule, Unit: unit})
		if len(s.Instances) != 100 {
			t.Fatalf("got %d instances, want 100", len(s.Instances))
		}
		for _, in := range s.Instances {
			runs, i := in.Heats[0].Runs, benchmark[in.Instance]
			for a, x := range o.Solvers {
				for b, y := range o.Solvers {
					if got := s.Method.Points(runs[x], runs[y]); a != b && math.Abs(got-want[a][b][i]) > 1e-6 { // 2015 has six decimals
						t.Fatalf("%s rule, %s: %s takes %g from %s, and the published score is %g", rule, in.Instance, x, got, y, want[a][b][i])
					}
				}
			}
		}
	}
}
