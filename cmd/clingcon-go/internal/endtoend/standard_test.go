package endtoend

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// G stands for the edges' ends, with the counts before them where the predicate has such a form.
var graphCalls = []string{
	"connected(from, to, ns, es)", "dconnected(from, to, ns, es)", "dag(from, to, ns, es)",
	"reachable(G, s, ns, es)", "dreachable(G, s, ns, es)", "tree(G, s, ns, es)", "dtree(G, s, ns, es)",
	"path(G, s, t, ns, es)", "dpath(G, s, t, ns, es)",
	"bounded_path(G, w, s, t, ns, es, k)", "bounded_dpath(G, w, s, t, ns, es, k)",
	"steiner(N, E, from, to, w, ns, es, k)", "dsteiner(N, E, from, to, w, s, ns, es, k)",
	"weighted_spanning_tree(N, E, from, to, w, es, k)", "d_weighted_spanning_tree(N, E, from, to, w, s, es, k)",
}

// randomGraphModel has loops and parallel edges, and now and then a node or a source that is given.
func randomGraphModel(random *rand.Rand, call string, counted bool) string {
	const nodes, edges = 4, 6
	first := 1
	if counted {
		call = strings.Replace(call, "G", "N, E, from, to", 1)
	} else if call = strings.Replace(call, "G", "from, to", 1); !strings.Contains(call, "N") {
		first = random.IntN(7) - 3
	}
	numbers := func(least int) string {
		list := make([]string, edges)
		for i := range list {
			list[i] = fmt.Sprint(least + random.IntN(nodes))
		}
		return "[" + strings.Join(list, ", ") + "]"
	}
	name, _, _ := strings.Cut(call, "(")
	file := strings.TrimPrefix(strings.Replace(name, "_dpath", "_path", 1), "d_")
	if name != "dag" {
		file = strings.TrimPrefix(file, "d")
	}
	text := fmt.Sprintf(`include "%s.mzn"; int: N = %d; int: E = %d; set of int: Node = %d..%d;
		array [1..E] of int: from = %s; array [1..E] of int: to = %s; array [1..E] of int: w = %s;
		array [Node] of var bool: ns; array [1..E] of var bool: es;`,
		file, nodes, edges, first, first+nodes-1, numbers(first), numbers(first), numbers(-1))
	for name, domain := range map[string]string{"s": "min(Node)..max(Node) + 1", "t": "Node", "k": "-9..9"} {
		if strings.Contains(call, " "+name+",") || strings.Contains(call, " "+name+")") {
			text += fmt.Sprintf("var %s: %s;\n", domain, name)
		}
	}
	if node := first + random.IntN(nodes); random.IntN(3) == 0 {
		text += fmt.Sprintf("constraint ns[%d];\n", node)
	} else if strings.Contains(call, " s,") && random.IntN(2) == 0 {
		text += fmt.Sprintf("constraint s = %d;\n", node)
	}
	return text + "constraint " + call + ";\n"
}

// compareWithStandard returns the number of solutions, which must be those of the standard library.
func compareWithStandard(t *testing.T, source string) int {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.mzn")
	if err := os.WriteFile(path, []byte(source), 0o644); err != nil {
		t.Fatal(err)
	}
	all := func(flags ...string) []string {
		out := through(t, "clingcon-go", append(flags, "-a", path)...)
		return slices.Sorted(strings.SplitSeq(out, separator))
	}
	got, want := all(), all("-G", "std")
	if !slices.Equal(got, want) {
		t.Errorf("got %d solutions, want %d:\n%s", len(got)-1, len(want)-1, source)
	}
	return len(want) - 1
}

func TestGraphsAgainstTheStandardLibrary(t *testing.T) {
	solutions := 0
	for i := range 2 * len(graphCalls) {
		solutions += compareWithStandard(t, randomGraphModel(rand.New(rand.NewPCG(uint64(i), 0)), graphCalls[i/2], i%2 == 0))
	}
	if solutions < 10*len(graphCalls) {
		t.Errorf("the graphs have only %d solutions in all", solutions)
	}
}

func TestCountsAndDiagramsAgainstTheStandardLibrary(t *testing.T) {
	const diagram = "4, [1, 2, 2, 3], 6, [1, 1, 2, 3, 3, 4], [{-1}, 1..2, 0..1, {2}, {0}, {1, %d}], [2, 3, 4, 4, 4, 0])"
	for _, call := range []string{
		"global_cardinality(x, [2, -1, 7], [v[4], n, 0])",
		"global_cardinality_closed(x, [1, 2, 0], [n, v[4], 1])",
		"global_cardinality(x, [1, 2, 0], [2, 0, -1], [9, 1, 0])",
		"all_different_except_0(x)",
		"bin_packing(4, x, weight)",
		"bin_packing_capa(array1d(0..2, [3, 5, 2]), x, weight)",
		"bin_packing_load(array1d(0..2, [n, v[4] + 3, 2]), x, weight)",
		"mdd([v[1], v[2], v[3]], " + fmt.Sprintf(diagram, 2),
		"mdd([v[1], v[2], v[3]], " + fmt.Sprintf(diagram, 1<<30),
		"regular_nfa(x, 3, 2, [| {1, 2}, {1} | {3}, {2, 3} | {}, {3} |], 1, {3})",
		"regular_nfa(x, 2, 0..1, array2d(1..2, 0..1, [{1, 2}, {1}, {}, {2}]), 1, {2})",
	} {
		name, _, _ := strings.Cut(call, "(")
		source := fmt.Sprintf(`include "%s.mzn"; array [1..4] of var -1..2: v; var -1..5: n;
			array [int] of var int: x = array1d(3..7, [v[1], v[2], 1, v[3], v[2] * v[2]]);
			array [int] of int: weight = array1d(3..7, [2, 1, 3, 2, 0]);
			constraint %s;`, name, call)
		if compareWithStandard(t, source) == 0 {
			t.Errorf("%s has no solution", call)
		}
	}
}
