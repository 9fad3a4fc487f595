package endtoend

import (
	"path/filepath"
	"regexp"
	"testing"
)

// However each problem is written, its expert must take it up and bring a solution.
func TestClassicModelsGetTheirExperts(t *testing.T) {
	experts := map[string]string{
		"tour": "routes", "deliveries": "routes", "time-windows": "routes",
		"jobshop": "machines", "flexible-jobshop": "machines", "project": "project", "roster": "roster",
	}
	models, err := filepath.Glob("../../../../examples/classics/*/*.mzn")
	if err != nil || len(models) < 2*len(experts) {
		t.Fatalf("got %v and %v", models, err)
	}
	for _, path := range models {
		folder := filepath.Dir(path)
		t.Run(filepath.Base(folder)+"/"+filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			expert := experts[filepath.Base(folder)]
			out := through(t, "clingcon-go", "-f", "-s", "--fzn-flags", "-n 1", "--tactics", expert, path, filepath.Join(folder, "small.dzn"))
			if !regexp.MustCompile(expert + `Solutions=[1-9]`).MatchString(out) {
				t.Errorf("%s brought nothing:\n%s", expert, out)
			}
		})
	}
}
