package flatzinc_test

import (
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/flatzinc"
)

func TestMPS(t *testing.T) {
	const rows, integer = "ROWS| N cost| G low|COLUMNS|", " M 'MARKER' 'INTORG'| x cost -1 low 1| M 'MARKER' 'INTEND'|"
	for source, want := range map[string]string{
		"NAME t|" + rows + " x cost 2 low 4|RHS| b low 2 cost -10|ENDATA|anything":                                         "x=0.5 _objective=11.0",
		"\ufeff* note\r|OBJSENSE\r|  MAX\r|" + rows + "x cost 1 low 1|RHS| low 1|RANGES| low -2|ENDATA":                    "x=3.0 _objective=3.0",
		"OBJSENSE MAXIMIZE|ROWS| N c| E e|COLUMNS| x c 1 e 1|RANGES| r e 1.5D0|ENDATA":                                     "x=1.5 _objective=1.5",
		"ROWS| N c| E e|COLUMNS| x c 1 e 1|RANGES| r e -2|BOUNDS| FR b x|ENDATA":                                           "x=-2.0 _objective=-2.0",
		"OBJNAME| d|ROWS| N c| N d|COLUMNS| x c 1 d -1 $ why|BOUNDS| UP x 4|ENDATA":                                        "x=4.0 _objective=-4.0",
		"ROWS| N  my cost|COLUMNS|    my x      my cost           -1.5|BOUNDS| UI BND       my x               2.5|ENDATA": "myx=2 _objective=-3.0",
		rows + integer + "ENDATA":                                             "x=1 _objective=-1.0",
		rows + integer + "BOUNDS| LO b x 2| UP b x 7| UP c x 3|ENDATA":        "x=7 _objective=-7.0 warned",
		rows + " x cost 1 low 1|RHS| low 1|BOUNDS| SC b x 9| LO b x 4|ENDATA": "x=4.0 _objective=4.0",
		rows + " x cost 1 low 1|BOUNDS| SC b x 9| LO b x 4|ENDATA":            "x=0.0 _objective=0.0",
		rows + " x cost 1 low 1|RHS| low -5|BOUNDS| UP b x -1|ENDATA":         "x=-5.0 _objective=-5.0 warned",
		rows + " x cost 1 low 1|RHS| low -5|BOUNDS| MI x| PL x|ENDATA":        "x=-5.0 _objective=-5.0",
		rows + " x cost -1| y cost 1|BOUNDS| BV b x 1| FX b y 2.5|ENDATA":     "x=1 y=2.5 _objective=1.5",
		rows + " x cost 1":                 "t.mps:5: the file ends without ENDATA; is it truncated?",
		rows + " x high 1|ENDATA":          `t.mps:5: there is no row "high"`,
		rows + " x low 1,5|ENDATA":         `t.mps:5: "1,5" is not a number`,
		rows + " x low 1| x low 2|ENDATA":  `t.mps:6: the column "x" is in the row "low" twice`,
		rows + " x low 1|BOUNDS| UP b y 1": `t.mps:7: there is no column "y"`,
		rows + " x low 1|QUADOBJ| x x 1":   "t.mps:6: the section QUADOBJ is not read: only linear rows, integers and bounds are",
		"var 1..3: x;":                     `t.mps:1: "var" is not a section of MPS`,
	} {
		got := ""
		p, err := flatzinc.ReadMPS(t.Context(), strings.NewReader(strings.ReplaceAll(source, "|", "\n")), flatzinc.Options{Name: "t.mps"})
		if err != nil {
			got = err.Error()
		} else if result, _ := casp.New(p.Model, casp.Options{}).Solve(t.Context(), casp.Query{}, nil); result.Last.Optimal {
			got = strings.NewReplacer(" ", "", ";\n", " ", flatzinc.EndOfSolution, "").Replace(string(p.AppendSolution(nil, result.Last.Values, result.Last.Floats...)))
			got = strings.TrimSpace(got + strings.Repeat("warned", len(p.Warnings)))
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
}
