package simplex_test

import (
	"bufio"
	"compress/gzip"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/internal/simplex"
)

// readMPS reads as much of the format as pure integer programs of MIPLIB 3 use.
func readMPS(t *testing.T, path string) (p program) {
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	rows, columns, section := map[string]int{}, map[string]int{}, ""
	for lines := bufio.NewScanner(text); lines.Scan(); {
		line := lines.Text()
		f := strings.Fields(line)
		switch {
		case len(f) == 0 || line[0] == '*' || strings.Contains(line, "'MARKER'"):
		case line[0] != ' ':
			section = f[0]
		case section == "ROWS" && f[0] != "N":
			rows[f[1]] = len(p.rows)
			p.rows = append(p.rows, map[string]simplex.Row{"L": {Lo: math.Inf(-1)}, "G": {Hi: math.Inf(1)}}[f[0]])
		case section == "COLUMNS":
			if _, known := columns[f[0]]; !known {
				columns[f[0]], p.columns = len(p.columns), append(p.columns, simplex.Column{Hi: 1})
			}
			for j, k := columns[f[0]], 1; k < len(f); k += 2 {
				if i, isRow := rows[f[k]]; isRow {
					p.rows[i].Entries = append(p.rows[i].Entries, simplex.Entry{Index: int32(j), Value: number(t, f[k+1])})
				} else {
					p.columns[j].Cost = number(t, f[k+1])
				}
			}
		case section == "RHS":
			for k := len(f) % 2; k < len(f); k += 2 {
				row := &p.rows[rows[f[k]]]
				row.Lo, row.Hi = row.Lo+number(t, f[k+1]), row.Hi+number(t, f[k+1])
			}
		case section == "BOUNDS" && f[0] == "UP":
			p.columns[columns[f[2]]].Hi = number(t, f[3])
		case section != "ROWS":
			t.Fatalf("%s: cannot read %q", path, line)
		}
	}
	return p
}

func number(t *testing.T, text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func TestMIPLIBRelaxations(t *testing.T) {
	corpus := os.Getenv("CLINGCON_CORPUS")
	if corpus == "" {
		t.Skip("CLINGCON_CORPUS is not set")
	}
	table, err := os.ReadFile(filepath.Join(corpus, "miplib", "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		name := strings.TrimSuffix(fields[0], ".fzn")
		t.Run(name, func(t *testing.T) {
			p := readMPS(t, filepath.Join(corpus, "miplib", name+".mps.gz"))
			s := simplex.New(p.columns, p.rows)
			p.certify(t, s, s.Solve(simplex.Unlimited()))
			// The published values are rounded, and that of p0548 is 0.035 too high.
			if want := number(t, fields[2]); math.Abs(s.Objective()-want) > 0.04 {
				t.Errorf("the optimum is %f, want %f", s.Objective(), want)
			}
			t.Logf("%d pivots, %d work", s.Pivots, s.Work())
		})
	}
}
