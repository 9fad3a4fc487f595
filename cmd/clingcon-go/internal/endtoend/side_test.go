package endtoend

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/asptest"
)

// allSolutions has a solution twice if the solver prints it twice.
func allSolutions(t *testing.T, args ...string) []string {
	t.Helper()
	out, ended := strings.CutSuffix(through(t, "clingcon-go", append(args, "-a", "--non-unique")...), separator+complete)
	if !ended {
		t.Fatalf("%v: the search did not end with a solution:\n%s", args, out)
	}
	return slices.Sorted(strings.SplitSeq(out, separator))
}

func TestSideConstraintExamplesAgreeWithPlainMiniZinc(t *testing.T) {
	asptest.Need(t, "clingo")
	for _, name := range []string{"tour", "region", "schedule"} {
		path := "../../../../examples/side-constraints/" + name
		want := allSolutions(t, path+"-plain.mzn")
		for _, flags := range [][]string{nil, {"-f", "-p", "2"}} {
			if got := allSolutions(t, append(flags, path+".mzn")...); len(want) < 2 || !slices.Equal(got, want) {
				t.Errorf("%s %v: got %d solutions, want %d", name, flags, len(got), len(want))
			}
		}
	}
}

func TestGridModelsAgree(t *testing.T) {
	asptest.Need(t, "clingo")
	// The two nearer corners are each worth their path, and the far one is not.
	const data = "n = 3; worth = [1, -2, 5, -1, -9, -7, 4, -6, 3];"
	const want = "chosen = [true, true, true, true, false, false, true, false, false];\n" + separator + complete
	for _, name := range []string{"rules", "connected"} {
		if got := through(t, "clingcon-go", "-D", data, "../../../../examples/side-constraints/grid-"+name+".mzn"); !strings.HasSuffix(got, want) {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}

func saved(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func sideModel(t *testing.T, text string) string {
	return saved(t, "model.mzn", "include \"clingcon.mzn\";\n"+text)
}

func TestSidePrograms(t *testing.T) {
	asptest.Need(t, "clingo")
	for name, c := range map[string]struct{ model, want string }{
		"several stable models print once": {
			`var bool: a; constraint asp_input("a", a); constraint asp_program("{ p(1..3) }. :- a, not p(1).");`,
			"a = false; a = true;"},
		"a loop supports nothing": {
			`var bool: a; var bool: p; constraint asp_input("a", a) /\ asp_output("p", p) /\ p;
			constraint asp_program("p :- q. q :- p. q :- a.");`,
			"a = true; p = true;"},
		"an output that is an input stays founded": {
			`var bool: a; constraint asp_input("a", a) /\ asp_output("p", a) /\ asp_program("p :- a.");`,
			"a = false; a = true;"},
		"an atom that no rule mentions is false": {
			`array[0..2] of var bool: p; constraint asp_output("p", p) /\ asp_program("p(0). p(5). #show q/0.");
			output [show(array1d(p))];`,
			"[true, false, false]"},
		"facts keep their index sets": {
			`enum E = {A, B}; var bool: ok;
			constraint asp_facts("n", array3d(-1..0, B..B, 5..5, [7, -8])) /\ asp_facts("s", [{A, B}, {}]) /\
				asp_facts("b", [|true, false|]) /\ asp_facts("e", B) /\ asp_facts("t", true) /\ asp_output("ok", ok);
			constraint asp_program("ok :- n(-1,2,5,7), n(0,2,5,-8), s(1,1), s(1,2), not s(2,_), b(1,1), not b(1,2), e(2), t.");`,
			"ok = true;"},
		"integers are constraint variables": {
			`array[-1..0] of var 1..3: x; constraint asp_input("x", x) /\ asp_input("y", x[0] + 1);
			constraint asp_program("&sum { x(-1); y } = 6. &distinct { x(I) : I = -1..0 }."); output [show(array1d(x))];`,
			"[2, 3] [3, 2]"},
		"objectives and annotations work": {
			`var 1..9: x; constraint asp_input("x", x) /\ asp_program("big :- &sum { x } > 3. :- big.");
			solve :: int_search([x], input_order, indomain_max) maximize x;`,
			"x = 3;"},
	} {
		if got := strings.Join(strings.Fields(strings.Join(allSolutions(t, sideModel(t, c.model)), " ")), " "); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestRulesFromFilesAndScriptsOnRequest(t *testing.T) {
	asptest.Need(t, "clingo")
	included := filepath.ToSlash(saved(t, "more.lp", "q."))
	path := sideModel(t, `var bool: p; constraint asp_output("p", p); constraint asp_program("#include \"`+included+`\".");`)
	got := allSolutions(t, path, "--allow-scripts", "--lp", saved(t, "a.lp", "p :- q, r."), "--lp", saved(t, "b.lp", "r."))
	if !slices.Equal(got, []string{"p = true;\n"}) {
		t.Errorf("got %q", got)
	}
}

func TestSideProgramErrors(t *testing.T) {
	asptest.Need(t, "clingo")
	for constraint, want := range map[string]string{
		`asp_input("a", a) /\ asp_program("a :- not b. {b}.")`: "the input atom a is in the head of a rule",
		`asp_input("a", a) /\ asp_program("a.")`:               "the input atom a is in the head of a rule",
		`asp_input("Edge", a)`:                                 `the name "Edge" is not an ASP identifier`,
		`asp_input("a. b", a)`:                                 "is not an ASP identifier",
		`asp_input("a", a) /\ asp_output("a", not a)`:          `the name "a" is bound twice`,
		`a -> asp_program("b.")`:                               "asp_program must be a constraint of its own",
		`not asp_input("a", a)`:                                "asp_input must be a constraint of its own",
		`asp_program("{b}.\n#minimize { 1 : b }.")`:            "asp_program:2: #minimize has no place",
		`asp_program("&minimize { x }.")`:                      "&minimize and &maximize have no place",
		`asp_program("b.\nc :- :- b.")`:                        "line 2: c :- :- b.",
		`asp_program("#script (lua) print(1) #end.")`:          "#script is refused",
		`asp_program("#include \"other.lp\".")`:                "pass --allow-scripts",
	} {
		path := sideModel(t, "var bool: a; constraint "+constraint+";")
		o := finish(t, command(patience(t), home, miniZinc(t), "--solver", "clingcon-go", path))
		if o.status == 0 || !strings.Contains(o.log, want) {
			t.Errorf("%s: got %+v, want %s", constraint, o, want)
		}
	}
}
