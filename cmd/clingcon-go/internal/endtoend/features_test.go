package endtoend

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// throughIfNewEnough is [through], but skips a model that includes what an older MiniZinc lacks.
func throughIfNewEnough(t *testing.T, args ...string) string {
	t.Helper()
	o := finish(t, command(patience(t), home, miniZinc(t), append([]string{"--solver", "clingcon-go"}, args...)...))
	if o.status != 0 && strings.Contains(o.log, "Cannot open file 'experimental/") {
		t.Skip("the model needs a newer MiniZinc: name one in CLINGCON_MINIZINC")
	} else if o.status != 0 {
		t.Fatalf("%+v", o)
	}
	return o.out
}

func TestFeatureExamples(t *testing.T) {
	for name, want := range map[string]string{
		"lot-sizing": "litres = [133.3, 0.0, 112.3, 0.0, 91.3, 0.0]\ncost = 784.10\n" + separator + complete,
		"goals":      "tables = 3;\nchairs = 10;\n" + separator + complete,
		"priority":   "start = [4, 0, 1, 3];\nmachine = [2, 1, 2, 1];\n" + separator,
		"assume":     "%%%mzn-core: [meeting>=14, meeting<=11]\n=====UNSATISFIABLE=====\n",
		"restarts":   "x = [0, 0, 0, 2, 9, 9];\n" + separator + complete,
	} {
		t.Run(name, func(t *testing.T) {
			if got := throughIfNewEnough(t, "../../../../examples/minizinc/"+name+".mzn"); got != want {
				t.Errorf("got\n%s", got)
			}
		})
	}
}

func TestMessagesBesideTheAnswer(t *testing.T) {
	const unsatisfiable = "=====UNSATISFIABLE=====\n"
	for _, c := range []struct{ source, flags, out, log string }{
		{"var 1..2: x :: output_var; solve :: goal_hierarchy([int_max_goal(x)]) satisfy;", "-a", solutions(1, 2) + complete, ""},
		{"var 1..2: x :: output_var; solve :: goal_hierarchy([int_min_goal(x)]) satisfy;", "-a", solutions(2, 1) + complete, ""},
		{satisfaction, "-t -20", unknown, ""},
		{"var 1..0: x; solve satisfy;", "-v", unsatisfiable, "run: clingcon-go explain"},
		{"var bool: a; var bool: b; var bool: c; constraint bool_not(a, c); constraint fzn_assume([a, b, c]); solve satisfy;", "", "%%%mzn-core: [a, c]\n" + unsatisfiable, ""},
		{"var set of 1..16000000: s; solve satisfy;", "", "", "s is too large"},
		{`var 0.0..9.0: x; constraint float_sqrt(x, 2.0) :: mzn_constraint_name("root"); solve satisfy;`, "", "", `float_sqrt "root": it is not linear`},
		{"var 0.0..9.0: x; var 0.0..9.0: y; constraint float_times(x, y, 2.0); solve satisfy;", "", "", "float_times: it is not linear"},
	} {
		if got := solve(t, c.source, strings.Fields(c.flags)...); got.out != c.out || !strings.Contains(got.log, c.log) || c.log == "" && got.log != "" {
			t.Errorf("%s: got %+v", c.source, got)
		}
	}
}

// The IDE passes each flag at the default that the solver configuration declares.
func TestConfigurationFile(t *testing.T) {
	var declared struct{ ExtraFlags [][4]string }
	text, err := os.ReadFile(filepath.Join(home, ".minizinc/solvers/clingcon-go.msc"))
	if err == nil {
		err = json.Unmarshal(text, &declared)
	}
	if err != nil {
		t.Fatal(err)
	}
	defaults := map[string]string{}
	for _, flag := range declared.ExtraFlags {
		defaults[flag[0]] = flag[3]
	}
	all, _ := json.Marshal(defaults)
	for settings, want := range map[string]string{
		string(all):                 "--lp ",
		`{"--learn-nogoods": true}`: "--learn-nogoods",
		`{"--probing": "false"}`:    "--probing false",
	} {
		path := filepath.Join(t.TempDir(), "settings.mpc")
		write(t, path, []byte(settings))
		o := finish(t, command(patience(t), home, miniZinc(t), "--solver", "clingcon-go", "--verbose-solving", path, "../../../../examples/coins.fzn"))
		if !strings.HasSuffix(o.out, complete) || !strings.Contains(o.log, want) {
			t.Errorf("%s: got %+v", settings, o)
		}
	}
}
