package endtoend

import (
	"path/filepath"
	"strings"
	"testing"
)

// Given the chance, versions of MiniZinc half-reify in an index or a parity, or drop a parity.
func TestCountedConditionsHoldBothWays(t *testing.T) {
	const variables = "var 0..2: x; var 0..2: y; var 0..2: z; var bool: p; var bool: q;"
	for source, holds := range map[string]func(x, y, z int, p, q bool) bool{
		`constraint [2, 0][1 + (x > y)] >= z;`:                                               func(x, y, z int, _, _ bool) bool { return x <= y || z == 0 },
		`constraint [0, 2][2 + (x > y \/ x > z)] >= z;`:                                      func(x, y, z int, _, _ bool) bool { return x <= y && x <= z },
		`constraint array1d(0..1, [2, 0])[x > y] >= 2;`:                                      func(x, y, _ int, _, _ bool) bool { return x <= y },
		`constraint p -> [0, 2][2 + (x > y)] >= z;`:                                          func(x, y, _ int, p, _ bool) bool { return !p || x <= y },
		`constraint [2, 0][1 + [x > y, p, q][1 + z]] >= 1;`:                                  func(x, y, z int, p, q bool) bool { return ![]bool{x > y, p, q}[z] },
		`constraint p -> xorall([q, x > y, z = 0]);`:                                         func(x, y, z int, p, q bool) bool { return !p || q != (x > y) != (z == 0) },
		`constraint xorall([|q, x > y|z = 0, p|]);`:                                          func(x, y, z int, p, q bool) bool { return p != q != (x > y) != (z == 0) },
		`constraint let { var set of 1..2: s; var set of 3..4: u } in s = u /\ card(s) = x;`: func(x, _, _ int, _, _ bool) bool { return x == 0 },
		`constraint p -> iffall([q, x > y, z = 0]);`:                                         func(x, y, z int, p, q bool) bool { return !p || q != (x > y) == (z == 0) },
		`constraint p <-> iffall([q, x > y, z = 0]);`:                                        func(x, y, z int, p, q bool) bool { return p == (q != (x > y) == (z == 0)) },
		`constraint [2, 0][1 + (x > y)] >= z /\ (p \/ x > y);`: func(x, y, z int, p, _ bool) bool {
			return x <= y && p || x > y && z == 0
		},
		`predicate f(var bool: p, var bool: q, var int: x);
		predicate f_reif(var bool: p, var bool: q, var int: x, var bool: b) =
			clause([q], [p, b]) /\ (b -> x = 0) /\ ((p -> q) /\ x = 0 -> b);
		constraint [2, 0][1 + f(p, q, x)] >= z;`: func(x, _, z int, p, q bool) bool { return p && !q || x > 0 || z == 0 },
		`predicate f(var bool: p, var bool: q, var int: x);
		predicate f_reif(var bool: p, var bool: q, var int: x, var bool: b) =
			clause([q], [p, b]) /\ x <= 2 - 2 * b /\ ((p -> q) /\ x = 0 -> b);
		constraint [2, 0][1 + f(p, q, x)] >= z;`: func(x, _, z int, p, q bool) bool { return p && !q || x > 0 || z == 0 },
	} {
		want := 0
		for i := range 27 * 4 {
			if holds(i%3, i/3%3, i/9%3, i/27%2 == 1, i/54 == 1) {
				want++
			}
		}
		path := filepath.Join(t.TempDir(), "model.mzn")
		write(t, path, []byte(variables+source))
		for _, solver := range []string{"clingcon-go", "clingcon-go-linear"} {
			if got := strings.Count(through(t, solver, "-a", path), separator); got != want {
				t.Errorf("%s finds %d solutions, not %d, of %s", solver, got, want, source)
			}
		}
	}
}
