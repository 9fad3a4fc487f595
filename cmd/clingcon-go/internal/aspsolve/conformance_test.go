package aspsolve_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/aspsolve"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/asptest"
)

func TestConformance(t *testing.T) {
	corpus := os.Getenv("CLINGCON_CORPUS")
	if corpus == "" {
		t.Skip("CLINGCON_CORPUS is not set")
	}
	asptest.Need(t, "clingo")
	folder := filepath.Join(corpus, "conformance", "asp")
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		files, args, kind, want := cells[0], cells[1], cells[2], cells[3]
		t.Run(files, func(t *testing.T) {
			c := asptest.Config("")
			c.PrintModels = aspsolve.ForNone
			for _, file := range strings.Fields(files) {
				c.Files = append(c.Files, filepath.Join(folder, file))
			}
			for _, arg := range strings.Fields(args) {
				switch {
				case arg == "--project":
					c.Projection = aspsolve.ProjectAuto
				case strings.Contains(arg, "="):
					c.Constants = append(c.Constants, arg)
				case arg != "-c" && arg != "-":
					t.Fatalf("unknown argument %s", arg)
				}
			}
			report := asptest.Solve(t, c)
			got := fmt.Sprint(report.Models.Number)
			if kind == "optimum" {
				if got = strings.Trim(fmt.Sprint(report.Models.Costs), "[]"); report.Result != "OPTIMUM FOUND" {
					t.Errorf("the result is %s", report.Result)
				}
			}
			if got != want {
				t.Errorf("the %s is %s, want %s", kind, got, want)
			}
		})
	}
}
