package results_test

import (
	"encoding/xml"
	"path/filepath"
	"strings"
	"testing"
)

func TestReport(t *testing.T) {
	wrong := strings.Replace(read(t, version1), `"unchecked"`, `"invalid"`, 1)
	dir := folder(t, map[string]string{"records.jsonl": wrong})
	mustBench(t, "report", dir)
	sections := []string{"Wrong answers", "Totals", "Scores by class", "Head to head", "Cactus plot", "Objective over time", "Times of two solvers", "Legend", "Instances", "Failed runs", "Test CPU"}
	for _, name := range []string{"report.md", "report.html"} {
		rest := read(t, filepath.Join(dir, name))
		for _, section := range sections {
			var found bool
			if _, rest, found = strings.Cut(rest, section); !found {
				t.Fatalf("%s lacks %q, or has it out of order", name, section)
			}
		}
	}
	if page := read(t, filepath.Join(dir, "report.html")); strings.Count(page, "viewBox") != 4 || strings.Contains(page, " src=") {
		t.Error("the page does not hold its four plots itself")
	}
}

func TestNamesStayText(t *testing.T) {
	const name = `=<img src=x>|*a*&`
	dir := folder(t, map[string]string{"records.jsonl": strings.NewReplacer("swift", name, "route", name, "small", name).Replace(read(t, version1))})
	mustBench(t, "report", dir, "--title", name)
	if page := read(t, filepath.Join(dir, "report.html")); strings.Contains(page, "<img") || !strings.Contains(page, "=&lt;img src=x&gt;|*a*&amp;") {
		t.Error("the page does not show the name as text")
	}
	if markdown := read(t, filepath.Join(dir, "report.md")); strings.Contains(markdown, "=<img") || !strings.Contains(markdown, `| =\<img src=x\>\|\*a\*\& |`) {
		t.Error("the Markdown does not show the name as text")
	}
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal([]byte(read(t, filepath.Join(dir, "cactus.svg"))), &svg); err != nil || svg.Texts[0] != name {
		t.Errorf("the plot's texts are %q (%v), want the name first", svg.Texts, err)
	}
	if csv := mustBench(t, "score", dir, "--format", "csv"); !strings.Contains(csv, "\n'"+name+",") {
		t.Errorf("a spreadsheet would run the name in\n%s", csv)
	}
}
