package flatzinc

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/clingcon-go/clingcon-go/model"
)

func mustRead(t testing.TB, source string) *Problem {
	t.Helper()
	p, err := Read(context.Background(), strings.NewReader(source), Options{})
	if err == nil {
		err = p.Model.Validate()
	}
	if err != nil {
		t.Fatalf("%v in\n%.2000s", err, source)
	}
	return p
}

// least prints the outputs with every variable at its least value.
func least(p *Problem) string {
	a := make(model.Assignment, len(p.Model.Domains))
	for v, d := range p.Model.Domains {
		a[v] = d.Min()
	}
	return strings.TrimSuffix(string(p.AppendSolution(nil, a)), EndOfSolution)
}

const fullText = `% A comment, é.
predicate mine(array [int] of var int: xs, array [1..2] of set of int: s, var 1..3: y, array [int,int] of float: f, var set of {1,2}: z);
predicate none();
int: n = 0x1F; float: pi = 3.14e0; bool: yes = true; set of int: odd = {5,1,3};
array [1..2] of int: weights = [0o17, -2,];
var 1..9: x :: output_var :: mzn_path("a;b)\"") :: other([f(1.5, 1..2), {1}], 'q r');
var {4,6}: y :: output_var; /* spans
lines */ var bool: b :: output_var;
var 2..5: alias :: output_var = x;
var set of 1..3: s :: output_var;
array [1..4] of var int: grid :: output_array([0..1, 2..3]) = [x, n, y, weights[2]];
array [1..2] of var set of int: sets :: output_array([1..2]) = [odd, 2..4];
array [1..0] of var bool: none :: output_array([1..0]) = [];
constraint int_lin_le(weights, [x, grid[3]], 99) :: domain :: "a name";
solve :: seq_search([int_search([x, 3, y], first_fail, indomain_split, complete), set_search([s, {1}], input_order, outdomain_min)])
  :: warm_start_array([warm_start([b], [true]), warm_start([s], [{2}])]) :: restart_geometric(1.5, 100)
  :: relax_and_reconstruct([x, y], 80) maximize y;`

// The keys are sorted, as other tools leave them, so names come after their uses.
const fullJSON = `{
"arrays": {"grid": {"a": ["x", 31, "y", -2], "ann": [{"args": [[{"set": [[0,1]]}, {"set": [[2,3]]}]], "id": "output_array"}]},
  "sets": {"a": [{"set": [[1,1],[3,3],[5,5]]}, {"set": [[2,4]]}]}, "none": {"a": []}},
"constraints": [{"ann": ["domain", {"string": "]\""}], "args": [[15, -2], ["x", "\u0079"], 99], "id": "int_lin_le"}],
"output": ["x", "y", "b", "alias", "s", "grid", "sets", "none"],
"solve": {"ann": [{"id": "seq_search", "args": [[
    {"id": "int_search", "args": [["x", 3, "y"], "first_fail", "indomain_split", "complete"]},
    {"id": "set_search", "args": [["s", {"set": [[1,1]]}], "input_order", "outdomain_min"]}]]},
  {"id": "warm_start", "args": [["b"], [true]]}, {"id": "warm_start", "args": [["s"], [{"set": [[2,2]]}]]},
  {"id": "restart_geometric", "args": [1.5, 100]}, {"id": "relax_and_reconstruct", "args": [["x", "y"], 80]}],
  "method": "maximize", "objective": "y"},
"variables": {"alias": {"type": "int", "domain": [[2,5]], "rhs": "x"}, "x": {"type": "int", "domain": [[1,9]], "defined": true},
  "y": {"type": "int", "domain": [[4,4],[6,6]]}, "b": {"type": "bool"}, "s": {"type": "set of int", "domain": [[1,3]]}},
"version": "1.0"}`

func TestTextAndJSONGiveTheSameModel(t *testing.T) {
	x, y, b := model.Var(1), model.Var(2), model.Var(3)
	s := model.Set{Values: []int64{1, 2, 3}, Has: []model.Lit{model.Var(4).Lit(), model.Var(5).Lit(), model.Var(6).Lit()}}
	want := model.New()
	want.NewInt(model.Interval(2, 5))
	want.NewInt(model.Values(4, 6))
	for range 4 {
		want.NewBool()
	}
	want.Add(model.Linear{Terms: []model.View{x.Times(15), y.Times(-2)}, Bound: 99})
	want.Minimize(0, y.Times(-1))
	want.Search = model.Search{
		Branchings: []model.Branching{
			{Views: []model.View{x.View(), y.View()}, Variable: model.FirstFail, Value: model.IndomainSplit},
			{Sets: []model.Set{s}, Value: model.OutdomainMin},
		},
		WarmStart:  []model.Suggestion{{X: b.View(), Value: 1}, {X: s.Has[0].View()}, {X: s.Has[1].View(), Value: 1}, {X: s.Has[2].View()}},
		Restart:    model.Restart{Kind: model.RestartGeometric, Scale: 100, Base: 1.5},
		Relaxation: model.Relaxation{Views: []model.View{x.View(), y.View()}, KeepPercent: 80},
	}
	const scalars = "x = 2;\ny = 4;\nb = false;\nalias = 2;\ns = {};\ngrid = array2d(0..1, 2..3, [2, 31, 4, -2]);\n"
	for source, output := range map[string]string{
		fullText: scalars + "sets = array1d(1..2, [{1,3,5}, 2..4]);\nnone = array1d(1..0, []);\n",
		fullJSON: scalars + "sets = [{1,3,5}, 2..4];\nnone = [];\n",
	} {
		p := mustRead(t, source)
		if !reflect.DeepEqual(p.Model, want) || p.Goal != Maximize || p.Warnings != nil || p.Unbounded != nil {
			t.Errorf("got %+v\nof  %+v\nwant %+v", p.Model, p, want)
		}
		if got := least(p); got != output {
			t.Errorf("got\n%s\nwant\n%s", got, output)
		}
	}
}

func TestSavedFormsReadAlike(t *testing.T) {
	for _, source := range []string{fullText, fullJSON} {
		crlf := strings.ReplaceAll(source, "\n", "\r\n")
		utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
		if err != nil {
			t.Fatal(err)
		}
		for _, saved := range []string{"\ufeff" + source, crlf, utf16, strings.ReplaceAll(source, "é", "\xe9")} {
			p, err := Read(t.Context(), iotest.HalfReader(strings.NewReader(saved)), Options{})
			if err != nil || !reflect.DeepEqual(p, mustRead(t, source)) {
				t.Errorf("%.20q reads differently: %v", saved, err)
			}
		}
	}
}

// Padding moves every token across the place where the buffer is refilled.
func TestBufferEdges(t *testing.T) {
	for _, source := range []string{fullText, fullJSON} {
		want := mustRead(t, source)
		for shift := 0; shift < len(source); shift += 3 {
			for _, edge := range []int{bufferSize - lookahead, bufferSize} {
				padded := "%" + strings.Repeat("-", edge-shift) + "\n" + source + strings.Repeat(" ", 2*lookahead)
				if !reflect.DeepEqual(mustRead(t, padded), want) {
					t.Fatalf("the text reads differently %d bytes before %d", shift, edge)
				}
			}
		}
	}
}

func TestEveryTruncationIsAnError(t *testing.T) {
	for _, source := range []string{fullText, fullJSON} {
		for end := range len(source) {
			if _, err := Read(t.Context(), strings.NewReader(source[:end]), Options{}); err == nil {
				t.Errorf("no error after %q", source[max(end-30, 0):end])
			}
		}
	}
}

var badInputs = []struct{ source, want string }{
	{"", "1: the file ends without a solve item"},
	{"var 1..3: x\nsolve satisfy;", `2: expected ";", found "solve"`},
	{"include \"globals.mzn\";", `1: expected a declaration, a constraint or a solve item, found "include"`},
	{"var 1..3: x;\nconstraint foo(x);", `2: unknown predicate "foo"`},
	{"var 1..3: x;\nconstraint int_le(x,\n y);", "3: y is not declared"},
	{"var 1..3: x;\nvar bool: x;", "2: x is declared twice"},
	{"\nvar set of float: f;", "2: f is a set of floats, which cannot be a variable"},
	{"var 0.0..1.5: f;\nconstraint float_sqrt(f, f) :: mzn_constraint_name(\"root\");solve satisfy;", `2: float_sqrt "root": it is not linear`},
	{"var 0.0..1.5: f;\nconstraint float_times(f, f, 2.0);solve satisfy;", "2: float_times: it is not linear"},
	{"var float: f;\nconstraint float_le(f, -infinity);solve satisfy;", "2: float_le: a float must be finite"},
	{"var set of 1..16000000: s;", "1: s is too large: with its 16000000 possible members"},
	{"var 1..3: x; solve :: goal_hierarchy([best(x)]) satisfy;", `1: goal_hierarchy: "best" is not a goal`},
	{"var 1..3: x; solve :: priority_search([x], [], smallest, complete) satisfy;", "1: priority_search: it needs an array with a search for each"},
	{"var bool: b;\nconstraint int_le(b, 1);\nsolve satisfy;", "2: int_le: argument 1 must be an integer, not a Boolean variable"},
	{"constraint int_le(1);\nsolve satisfy;", "1: int_le: it takes 2 arguments, not 1"},
	{"constraint int_le_reif(1, 2);\nsolve satisfy;", "1: int_le_reif: it takes 3 arguments, not 2"},
	{"constraint int_lin_le([1, 2], [1], 3);\nsolve satisfy;", "1: int_lin_le: arguments 1 and 2 must have the same length, not 2 and 1"},
	{"var 1..3: x;\nconstraint int_lin_le([x], [x], 3);\nsolve satisfy;", "2: int_lin_le: each entry of argument 1 must be a constant integer"},
	{"constraint all_different_int_reif([1, 2], false);\nsolve satisfy;", "1: all_different_int_reif: this predicate has no reified form"},
	{"array [1..2] of int: a = [1];", "1: a is declared with 2 entries but is given 1"},
	{"array [0..1] of int: a = [1, 2];", "1: the index set of an array must be a range that starts at 1"},
	{"array [1..1] of int: a = [1];\nconstraint int_le(a[2], 1);", "2: the index 2 is outside the array's 1..1"},
	{"array [1..1] of var int: a :: output_array([1..2]) = [1];\nsolve satisfy;", "1: the output a: its index sets are for 2 entries, but it has 1"},
	{"var bool: b = 3;", "1: b needs a Boolean, not an integer"},
	{"int: n;", "1: the parameter n has no value"},
	{"var set of int: s;\nconstraint set_subset({1}, s);\nsolve satisfy;", "1: the set variable s needs a finite range"},
	{"var set of int: s;\nconstraint set_subset(s, 1..99999999999);\nsolve satisfy;", "1: s is too large"},
	{"solve minimize z;", "1: z is not declared"},
	{"solve minimize {1};", "1: the objective: expected an integer, found a set"},
	{"solve\n:: int_search([z], input_order, indomain_min) satisfy;", `1: int_search: "z" is not declared`},
	{"solve\n:: seq_search([a(]) satisfy;", `2: unexpected "]" in the solve item`},
	{"predicate p(int x);", `1: unexpected "x" in the predicate item`},
	{"solve satisfy;\nsolve satisfy;", "2: expected the end of the file"},
	{"var 1..3: x :: note(\"open);\nsolve satisfy;", "1: a string has no closing quote"},
	{"int: n = 12ab;", `1: "12ab" is not a number`},
	{"int: n = 9223372036854775808;", "1: the integer 9223372036854775808 is beyond the limit of 2^63-1"},
	{"constraint int_le(1, 4611686018427387905);\nsolve satisfy;", "1: int_le: the value 4611686018427387905 is beyond the limit of 2^62"},
	{"array [1..99999999999] of var bool: a;", "1: a is too large"},
	{"array [1..99999999999] of int: a = [1];", "1: a is declared with 99999999999 entries"},
	{"var set of 1..99999999999: s;", "1: s is too large"},
	{"var bool: " + strings.Repeat("x", 5000) + ";", "1: a name or number is longer than the limit"},
	{"var bool: b :: f" + strings.Repeat("(", 5000), "1: brackets nest deeper than the limit"},
	{"solve :: " + strings.Repeat("f([", 5000), "1: brackets nest deeper than the limit"},
	{`{"x": ` + strings.Repeat("[", 5000), "1: brackets nest deeper than the limit"},
	{`{"n": 3}`, `1: this is not FlatZinc-JSON: it has no "variables"`},
	{"{\"variables\": {\n\"f\": {\"type\": \"real\"}}}", `2: f needs a "type"`},
	{"{\"constraints\": [\n\n{\"id\": \"int_le\", \"args\": [\"y\", 1]}], \"variables\": {}}", `3: "y" is not declared`},
}

func TestBadInputNamesItsPlaceAndCause(t *testing.T) {
	for _, c := range badInputs {
		_, err := Read(t.Context(), strings.NewReader(c.source), Options{Name: "m.fzn"})
		if err == nil || !strings.HasPrefix(err.Error(), "m.fzn:"+c.want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%.60q\n got %v\nwant m.fzn:%s", c.source, err, c.want)
		}
	}
}

func TestContradictoryDeclarationsLeaveNoSolution(t *testing.T) {
	for _, source := range []string{
		"var 1..0: x;", "var {}: x;", "var 1..3: x = 4;", "var 1..3: x; var 5..6: y = x;",
		"array [1..1] of var 1..3: a = [7];", "var set of 1..2: s = {3};",
		"var bool: a; var bool: b; constraint bool_eq(a, b); constraint bool_not(a, b);",
	} {
		m := mustRead(t, source+"solve satisfy;").Model
		if want := []model.Posted{{Constraint: model.Clause{}}}; !reflect.DeepEqual(m.Constraints, want) {
			t.Errorf("%s gives %v", source, m.Constraints)
		}
	}
}

func TestBoundsAreInferred(t *testing.T) {
	const limit = model.MaxValue
	for _, c := range []struct {
		constraints string
		lo, hi      int64
		unbounded   []string
	}{
		{"", -limit, limit, []string{"x", "y"}},
		{"int_le(3, x); int_lt(x, y); int_eq(y, 4611686018427387904)", 3, limit - 1, nil},
		{"int_plus(y, y, x); int_times(a, a, y)", 0, 50, nil},
		{"int_lin_le([3, -1], [x, a], 3); int_eq(y, 0)", -limit, 2, []string{"x"}},
		{"int_le_reif(x, 3, b); int_eq(y, 0)", -limit, limit, []string{"x"}},
		{"array_int_element(x, [7, 9], y)", 1, 2, nil},
		{"int_abs(x, a); int_div(x, a, y)", -5, 5, nil},
		{"int_times(x, x, 16); int_mod(a, 2, y)", -16, 16, nil},
		{"int_times(x, a, 0); int_pow(a, 2, y)", -limit, limit, []string{"x"}},
		{"int_times(y, 4611686018427387904, x); set_in(y, 0..2)", 0, limit, []string{"x"}},
		{"int_lin_le([1, -1], [x, y], 0); int_lin_le([1, -1], [y, x], -1)", -limit, limit, []string{"x", "y"}},
	} {
		source := "var int: x; var int: y; var -2..5: a; var bool: b;"
		for constraint := range strings.SplitSeq(c.constraints, ";") {
			if constraint != "" {
				source += "constraint " + constraint + ";"
			}
		}
		p := mustRead(t, source+"solve satisfy;")
		if got := p.Model.Domains[1]; !slices.Equal(got, model.Interval(c.lo, c.hi)) || !slices.Equal(p.Unbounded, c.unbounded) {
			t.Errorf("%s: x is in %v with %v unbounded; want %d..%d with %v", c.constraints, got, p.Unbounded, c.lo, c.hi, c.unbounded)
		}
	}
}

func TestPossibleMembersAreInferred(t *testing.T) {
	for rest, want := range map[string][]int64{
		"constraint set_symdiff(a, {5}, s); constraint set_eq(a, u);":                 {1, 2, 5},
		"constraint set_union(u, {7}, s); constraint set_diff(a, {1}, u);":            {1, 2, 7},
		"constraint set_intersect(u, {3}, s); constraint set_superset(s, u);":         {3},
		"constraint array_var_set_element(1, [u, {4}], s); var set of {9}: v = u;":    {4, 9},
		"constraint set_subset(s, u); constraint array_set_element(1, [{}, {0}], u);": {0},
	} {
		p := mustRead(t, "var set of 1..2: a; var set of int: s; var set of int: u;"+rest+
			"solve :: set_search([s], input_order, indomain_min) satisfy;")
		if got := p.Model.Search.Branchings[0].Sets[0].Values; !slices.Equal(got, want) {
			t.Errorf("%s: s may hold %v, want %v", rest, got, want)
		}
	}
}

func TestUnknownSearchAnnotationsWarn(t *testing.T) {
	p := mustRead(t, "var 1..3: x; solve :: mine([x], [a, b(1)]) :: int_search([x], best, indomain_max) minimize 3;")
	want := []string{`ignoring the search annotation "mine"`, `using input_order for the unknown variable choice "best"`}
	if !slices.Equal(p.Warnings, want) || len(p.Model.Search.Branchings) != 1 {
		t.Errorf("got %q and %v", p.Warnings, p.Model.Search)
	}
}

func TestIntroducedNamesStayApart(t *testing.T) {
	names := []string{"X_INTRODUCED_7_", "X_INTRODUCED_07_", "X_INTRODUCED_7", "X_INTRODUCED__", "X_INTRODUCED_999999999_", "X_INTRODUCED_0_"}
	var source strings.Builder
	for i, name := range names {
		fmt.Fprintf(&source, "var %d..9: %s;", i, name)
	}
	fmt.Fprintf(&source, "array [1..6] of var int: a :: output_array([1..6]) = [%s]; solve satisfy;", strings.Join(names, ","))
	if got, want := least(mustRead(t, source.String())), "a = array1d(1..6, [0, 1, 2, 3, 4, 5]);\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestExtraPredicates(t *testing.T) {
	var got string
	refused := errors.New("refused")
	options := Options{Predicates: map[string]func(*Call) error{
		"mine": func(c *Call) error {
			got = fmt.Sprint(c.Len(), c.Text(0), c.Texts(1), c.Ints(2), c.Domain(3), c.Model().Domains[c.Views(4)[0].Var])
			return nil
		},
		"bad": func(*Call) error { return refused },
	}}
	read := func(call string) error {
		source := "var int: x;\nconstraint " + call + "; constraint set_in(x, 1..2); solve satisfy;"
		_, err := Read(t.Context(), strings.NewReader(source), options)
		return err
	}
	if err, want := read(`mine("a\n\"é\\\q", ["b"], [1, 2], 3..4, [x])`), "5a\n\"é\\\\q[b] [1 2] [{3 4}] [{1 2}]"; err != nil || got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	if err, want := read("mine(1)"), "line 2: mine: argument 1 must be a string, not an integer"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
	if err := read("bad()"); !errors.Is(err, refused) {
		t.Errorf("got %v, want %v", err, refused)
	}
}

func TestRefusedConstraintIsNamed(t *testing.T) {
	linearOnly := func(c model.Constraint) error {
		if _, ok := c.(model.Linear); !ok {
			return errors.New("not linear")
		}
		return nil
	}
	source := "var 1..3: x; constraint int_le(x, 2);\nconstraint int_abs(x, x); solve satisfy;"
	_, err := Read(t.Context(), strings.NewReader(source), Options{Admit: linearOnly})
	if want := "line 2: int_abs: not linear"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestReadingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, strings.NewReader(fullText), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The time and the bytes per operation should grow in step with the size.
func BenchmarkRead(b *testing.B) {
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		var source strings.Builder
		for i := range n {
			fmt.Fprintf(&source, "var 0..99: X_INTRODUCED_%d_;\nvar bool: X_INTRODUCED_%d_ ::var_is_introduced :: is_defined_var;\n", 2*i, 2*i+1)
		}
		for i := range n {
			fmt.Fprintf(&source, "constraint int_lin_le_reif([1,-1],[X_INTRODUCED_%d_,X_INTRODUCED_%d_],-3,X_INTRODUCED_%d_):: defines_var(X_INTRODUCED_%[3]d_);\n",
				2*i, 2*(i*7919%n), 2*i+1)
		}
		source.WriteString("solve satisfy;\n")
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.SetBytes(int64(source.Len()))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Read(b.Context(), strings.NewReader(source.String()), Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
