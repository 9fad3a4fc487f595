package endtoend

import (
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var countLine = regexp.MustCompile(`(?m)^%%%mzn-stat: (\w+)=(-?\d+)$`)

func countsOf(output string) map[string]int64 {
	counts := map[string]int64{}
	for _, match := range countLine.FindAllStringSubmatch(output, -1) {
		counts[match[1]], _ = strconv.ParseInt(match[2], 10, 64)
	}
	return counts
}

func TestEachPreprocessingOptionMovesItsCount(t *testing.T) {
	const (
		up, down  = 1, -1
		split     = "--split-size 3 --max-nogoods-size 0"
		translate = "--translate-constraints 20000"
	)
	known := map[string]map[string]int64{}
	countsWith := func(flags string) map[string]int64 {
		if known[flags] == nil {
			out := through(t, "clingcon-go", append(strings.Fields(flags), "-s", "testdata/preprocessing.fzn")...)
			if known[flags] = countsOf(out); !strings.Contains(out, "cost = 94;\n"+separator+complete) {
				t.Errorf("%s: got\n%s", flags, out)
			}
		}
		return known[flags]
	}
	for _, test := range []struct {
		base, option, count string
		direction           int64
	}{
		{"", "--preset paper", "translatedConstraints", up},
		{"--preset paper", "--translate-constraints 0", "translatedConstraints", down},
		{"", "--simplify false", "duplicateConstraints", down},
		{"", "--half-reify false", "halfReified", down},
		{"", "--probing false", "failedLiterals", down},
		{"", "--equality-processing false", "variablesRemoved", down},
		{"", "--distinct-to-card true", "cardinalityConstraints", up},
		{"", "--distinct-to-inequalities true", "disequalities", up},
		{"", "--distinct-pigeon true", "pigeonHoleConstraints", up},
		{"", "--distinct-permutation true", "permutationConstraints", up},
		{translate, "--sort-coefficient true", "redundantNogoods", down},
		{translate + " --sort-coefficient true", "--sort-descend-coefficient false", "redundantNogoods", up},
		{translate, "--sort-descend-domain true", "redundantNogoods", down},
		{translate, "--redundant-nogood-check false", "translatedNogoods", up},
		{"", "--split-size 3", "splitConstraints", up},
		{split, "--max-nogoods-size 1000000", "splitConstraints", down},
		{split, "--break-symmetries false", "propagators", down},
		{split + " --min-lits-per-var -1", "--domain-size 0", "orderLiterals", up},
		{"", "--dont-care-propagation true", "dontCareAtoms", up},
		{"", "--min-lits-per-var 150", "orderLiterals", up},
		{"", "--explicit-binary-order true", "clauses", up},
		{"", "--flatten-optimization false", "objectiveTerms", down},
		{"", "--prop-strength 2", "failures", up},
		{"", "--learn-nogoods true", "nogoods", up},
	} {
		before, after := countsWith(test.base)[test.count], countsWith(test.base + " " + test.option)[test.count]
		if (after-before)*test.direction <= 0 {
			t.Errorf("%s %s: %s goes from %d to %d", test.base, test.option, test.count, before, after)
		}
	}
}

// docs/preprocessing.md says why these counts are not the paper's.
func TestTranslationOfSendMoreMoney(t *testing.T) {
	const puzzle = `
		var 0..9: s :: output_var; var 0..9: e; var 0..9: n; var 0..9: d;
		var 1..9: m; var 0..9: o; var 0..9: r; var 0..9: y :: output_var;
		constraint int_lin_eq([1000, 91, -90, 1, -9000, -900, 10, -1], [s, e, n, d, m, o, r, y], 0);
		constraint fzn_all_different_int([s, e, n, d, m, o, r, y]);
		solve satisfy;`
	for flags, want := range map[string][2]int64{
		"":                                 {979, 0},
		"--simplify=false":                 {2727, 177},
		"--sort-descend-coefficient=false": {841, 1961},
		"--sort-descend-coefficient=false --redundant-nogood-check=false": {841 + 1961, 0},
	} {
		out := solve(t, puzzle, strings.Fields("-a -s --preset=paper --split-size=3 "+flags)...).out
		counts := countsOf(out)
		if got := [2]int64{counts["translatedNogoods"], counts["redundantNogoods"]}; got != want {
			t.Errorf("%s: got %d nogoods kept and dropped, want %d", flags, got, want)
		}
		if !strings.HasPrefix(out, "s = 9;\ny = 2;\n"+separator+complete) {
			t.Errorf("%s: got\n%s", flags, out)
		}
	}
}

func TestTooLargeAnEncodingIsRefusedByName(t *testing.T) {
	const wide = `
		var 0..1000000000: x :: output_var; var 0..1000000000: y :: output_var; var 0..1000000000: z :: output_var;
		constraint int_lin_le([7, 3, 5], [x, y, z], 9000000000);
		constraint fzn_all_different_int([x, y, z]);
		solve satisfy;`
	for _, flags := range []string{
		"--min-lits-per-var=-1",
		"--min-lits-per-var=2000000",
		"--distinct-to-card=true",
		"--translate-constraints=-1",
		"--domain-size=-1 --split-size=2",
	} {
		option, _, _ := strings.Cut(flags, "=")
		o := solve(t, wide, append(strings.Fields(flags), "--memory-limit=200")...)
		if o.status != 1 || !strings.Contains(o.log, option) {
			t.Errorf("%s: got %+v", flags, o)
		}
	}
}
