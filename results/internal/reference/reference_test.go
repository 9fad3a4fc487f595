package reference_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/reference"
)

const table = "year\tproblem\tinstance\tknown\tbest\n2015\ttsp\ta\toptimal\t7\n2016\ttsp\ta\tbest-known\t-9\n2016\ttsp\tb\tunsatisfiable\t-\n"

func read(t *testing.T, text string) (reference.Table, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "known.tsv")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return reference.Read(path)
}

func TestFind(t *testing.T) {
	spreadsheet := "\ufeff" + strings.NewReplacer("\t", ";", "\n", "\r\n;;;;\r\n", "year", "Year ").Replace(table)
	for _, text := range []string{table, spreadsheet, strings.ReplaceAll(table, "\n", "\r")} {
		known, err := read(t, text)
		if err != nil {
			t.Fatal(err)
		}
		for in, want := range map[record.Instance]string{
			{Suite: "2015", Class: "tsp", Name: "a"}: "{optimal 7} true",
			{Suite: "2016", Class: "tsp", Name: "a"}: "{solved -9} true",
			{Suite: "2015", Class: "tsp", Name: "b"}: "{ } false",
			{Suite: "mine", Class: "tsp", Name: "a"}: "{ } false",
			{Suite: "mine", Class: "tsp", Name: "b"}: "{unsatisfiable } true",
		} {
			if got := fmt.Sprint(known.Find(in)); got != want {
				t.Errorf("%s: got %s, want %s", in, got, want)
			}
		}
	}
}

func TestUnambiguousValues(t *testing.T) {
	for text, want := range map[string]string{"[463 106]": "463 106", "463.1060": "463.1060", "0.125": "0.125", "3 14": "3 14"} {
		known, err := read(t, strings.Replace(table, "7", text, 1))
		if got, _ := known.Find(record.Instance{Suite: "2015", Class: "tsp", Name: "a"}); got.Best.String() != want || err != nil {
			t.Errorf("%s: got %s and the error %v, want %s", text, got.Best, err, want)
		}
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for want, text := range map[string]string{
		`known.tsv:1: the header has no column "best"`: strings.Replace(table, "best\n", "value\n", 1),
		`known.tsv:2: best: "1,234" is not a number`:   strings.Replace(table, "7", "1,234", 1),
		`known.tsv:2: best: "463 106" is ambiguous`:    strings.Replace(table, "7", "463 106", 1),
		`known.tsv:2: best: "463.106" is ambiguous`:    strings.Replace(table, "7", "463.106", 1),
		`write -1463106 for one number`:                strings.Replace(table, "7", "-1\u00a0463\u202f106", 1),
		`known.tsv:2: the row has 6 cells`:             strings.NewReplacer("\t", ",", "7", "463,106").Replace(table),
		`known.tsv:3: known is "good"`:                 strings.NewReplacer("\n", "\r", "best-known", "good").Replace(table),
		`known.tsv:2: known is "great"`:                strings.Replace(table, "optimal", "great", 1),
		`known.tsv:3: 2015/tsp/a has a second row`:     strings.Replace(table, "2016", "2015", 1),
	} {
		if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %s", err, want)
		}
	}
}
