package flatzinc

import (
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
)

func TestBadGlobalsNameTheirCause(t *testing.T) {
	for call, want := range map[string]string{
		"clingcon_cumulative([x,x],[1],[1,1],1)":           "arguments 1 and 2 must have the same length, not 2 and 1",
		"clingcon_no_overlap([x,x,x],[1,1,1],[true,true])": "argument 1 needs a positive multiple of 2 entries, not 3",
		"clingcon_reachable([1],[2],[true],[true],[true])": "there is no node 2",
		"clingcon_mdd([x],1,1..2,[1],[1..2],[2])":          "there is no edge from node 1 to node 2",
		"clingcon_mdd([x],1,1..2,[1,1],[1..2,{2}],[0,0])":  "two edges leave node 1 with the value 2",
		"clingcon_tally([x],[1],[1,2],[0],[1,1])":          "arguments 3 and 4 must have the same length, not 2 and 1",
		"clingcon_table([x,x],[1,2,3])":                    "argument 2 needs a positive multiple of 2 entries, not 3",
		"clingcon_regular([x],1,2,[1,3],1,{1})":            "there is no state 3",
		"clingcon_regular([x],1,2,[1,2],0,{1})":            "there is no state 0",
		"clingcon_element2d(x,1..2,x,1..3,[1,2,3,4],x)":    "there are 4 entries for 2 rows of 3",
	} {
		source := "var 1..2: x;\nconstraint " + call + ";\nsolve satisfy;"
		name, _, _ := strings.Cut(call, "(")
		_, err := Read(t.Context(), strings.NewReader(source), Options{Name: "m.fzn"})
		if want = "m.fzn:2: " + name + ": " + want; err == nil || err.Error() != want {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestTableBoundsItsVariables(t *testing.T) {
	m := mustRead(t, "var int: x; var int: y; constraint clingcon_table([x,y],[3,-1,7,-5]); solve satisfy;").Model
	if want := []model.Domain{model.Interval(3, 7), model.Interval(-5, -1)}; !slices.EqualFunc(m.Domains[1:], want, slices.Equal) {
		t.Errorf("got %v, want %v", m.Domains[1:], want)
	}
}
