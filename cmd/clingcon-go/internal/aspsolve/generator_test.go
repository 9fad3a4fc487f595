package aspsolve_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A generator writes a random program twice: with constraint atoms, and as
// their definitions in plain rules, which clingo can solve.
type generator struct {
	*rand.Rand
	ours, plain strings.Builder
	// suffix is appended to each atom that may be in a head.
	suffix string
	// readable has further atoms for bodies.
	readable []string
	// pool has the constraint atoms, so that heads and bodies share some.
	pool []constraintAtom
}

// A constraintAtom is its text, and the plain atom that holds just when it does.
type constraintAtom struct{ text, holds string }

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) both(format string, args ...any) {
	fmt.Fprintf(&g.ours, format+"\n", args...)
	fmt.Fprintf(&g.plain, format+"\n", args...)
}

func (g *generator) list(least, most int, separator string, item func() string) string {
	items := make([]string, least+g.IntN(most-least+1))
	for i := range items {
		items[i] = item()
	}
	return strings.Join(items, separator)
}

func (g *generator) atom() string { return g.pick("a", "b", "c", "d", "e", "f") + g.suffix }

func (g *generator) literal() string {
	atom := g.atom()
	if len(g.readable) > 0 && g.IntN(3) == 0 {
		atom = g.pick(g.readable...)
	}
	return g.pick("", "", "", "", "not ", "not ", "not not ") + atom
}

func (g *generator) weighted() string {
	return fmt.Sprintf("%d,%d : %s", g.IntN(6)-2, g.IntN(4), g.list(1, 2, ", ", g.literal))
}

func (g *generator) bodyPart() string {
	if g.IntN(5) > 0 {
		return g.literal()
	}
	return fmt.Sprintf("%s { %s } %s %d", g.pick("#sum", "#sum", "#count", "#min"),
		g.list(1, 4, "; ", g.weighted), g.pick(">=", ">=", "<=", "=", "!="), g.IntN(4))
}

// variables gives x, y and z a domain and makes some constraint atoms over them.
func (g *generator) variables() {
	for _, name := range []string{"x", "y", "z"} {
		domain := g.pick("0..2", "-1..1", "1; 3", "-2; 0..1")
		fmt.Fprintf(&g.ours, "&dom { %s } = %s.\n", domain, name)
		fmt.Fprintf(&g.plain, "1 { __csp(%s,(%s)) } 1.\n", name, domain)
	}
	g.plain.WriteString("#show __csp/2. values(X,Y,Z) :- __csp(x,X), __csp(y,Y), __csp(z,Z).\n")
}

func (g *generator) term() string {
	v := func() string { return g.pick("x", "y", "z") }
	return g.pick(v(), v(), "-"+v(), "2*"+v(), v()+"+1", v()+"-"+v(), "3*("+v()+"-1)", "2")
}

// pooled returns an element with pools in its condition, and how often it counts.
func (g *generator) pooled(term string) (element string, times int) {
	times = 1
	condition := g.list(1, 2, ", ", func() string {
		counts := []struct {
			literal string
			times   int
		}{{"1 = (1;1;2)", 2}, {"f(1;2;3) != f(2)", 2}, {"|-1;1;2| = 1", 2}, {"((0;1),(1;1)) > (0,9)", 2}, {"1 = 1..3", 1}, {"not 1 = (1;2)", 1}}
		chosen := counts[g.IntN(len(counts))]
		times *= chosen.times
		return chosen.literal
	})
	return term + " : " + condition, times
}

func (g *generator) addConstraintAtom() {
	relation := g.pick("<=", "<", ">=", ">", "=", "!=")
	a, b, c := g.term(), g.term(), g.term()
	var text, test string
	switch g.IntN(10) {
	case 8, 9:
		element, times := g.pooled(a)
		text, test = fmt.Sprintf("&sum { %s; %s } %s %s", element, b, relation, c), fmt.Sprintf("%d*(%s) + %s %s %s", times, a, b, relation, c)
	case 0:
		text, test = fmt.Sprintf("&dom { -1; 1..2 } = %s", a), fmt.Sprintf("%s = (-1; 1..2)", a)
	case 1, 2:
		text, test = fmt.Sprintf("&distinct { %s; %s; %s }", a, b, c), fmt.Sprintf("%s != %s, %[1]s != %[3]s, %[2]s != %[3]s", a, b, c)
	case 3:
		text, test = fmt.Sprintf("&nsum { (%s)*(%s) } %s %s", a, b, relation, c), fmt.Sprintf("(%s)*(%s) %s %s", a, b, relation, c)
	case 4:
		text, test = fmt.Sprintf("&disjoint { %s@1; %s@2; %s@0 }", a, b, c), fmt.Sprintf("|2*(%s)-2*(%s)-1| >= 3", a, b)
	default:
		text, test = fmt.Sprintf("&sum { %s; %s } %s %s", a, b, relation, c), fmt.Sprintf("%s + %s %s %s", a, b, relation, c)
	}
	holds := fmt.Sprintf("holds%d%s", len(g.pool), g.suffix)
	fmt.Fprintf(&g.plain, "%s :- values(X,Y,Z), %s.\n", holds, strings.ToUpper(test))
	g.pool = append(g.pool, constraintAtom{text, holds})
}

func (g *generator) rule() {
	ours := g.list(0, 2, "; ", g.bodyPart)
	if ours == "" {
		ours = "#true"
	}
	plain := ours
	if len(g.pool) > 0 && g.IntN(3) == 0 {
		sign, c := g.pick("", "", "not "), g.pool[g.IntN(len(g.pool))]
		ours, plain = ours+"; "+sign+c.text, plain+"; "+sign+c.holds
	}
	head := g.pick(g.atom(), g.atom(), g.atom(), "{ "+g.list(1, 3, "; ", g.atom)+" }", "{ "+g.atom()+" }", g.list(2, 3, " | ", g.atom))
	switch kind := g.IntN(12); {
	case kind == 0:
		start := ":- " + g.atom() + "; "
		ours, plain = start+ours, start+plain
	case kind < 3 && len(g.pool) > 0:
		c := g.pool[g.IntN(len(g.pool))]
		ours, plain = c.text+" :- "+ours, ":- not "+c.holds+"; "+plain
	default:
		ours, plain = head+" :- "+ours, head+" :- "+plain
	}
	fmt.Fprintln(&g.ours, ours+".")
	fmt.Fprintln(&g.plain, plain+".")
}

func (g *generator) rules(constrained bool) {
	for range 3 {
		if constrained {
			g.addConstraintAtom()
		}
	}
	for range 4 + g.IntN(8) {
		g.rule()
	}
	if g.IntN(5) == 0 {
		for range 4 {
			g.both("#edge (%d,%d) : %s.", g.IntN(3), g.IntN(3), g.list(1, 2, ", ", g.literal))
		}
	}
	if g.IntN(5) == 0 {
		g.both("#heuristic %s : %s. [%d,%s]", g.atom(), g.literal(), g.IntN(5)-2, g.pick("level", "sign", "true", "false", "init"))
	}
}

// program returns both texts; with steps, they have three.
func (g *generator) program(constrained, steps, costs bool) (ours, plain string) {
	g.both("#show a/0. #show b/0. #show c/0. #show d/0. #show a/1. #show b/1. #show c/1.")
	g.both("#external o. [%s]", g.pick("true", "false", "free"))
	g.readable = []string{"o"}
	if constrained {
		g.variables()
	}
	g.rules(constrained)
	if costs {
		g.both("{ paid }. #minimize { 1@0,paid : paid; 1@1,paid : paid; %s }.", g.list(1, 5, "; ", func() string {
			return strings.Replace(g.weighted(), ",", g.pick("@0,", "@1,"), 1)
		}))
	}
	if costs && constrained {
		x, priority := g.term(), g.IntN(2)
		fmt.Fprintf(&g.ours, "&maximize { %s@%d }.\n", x, priority)
		fmt.Fprintf(&g.plain, "#maximize { %s@%d,term : values(X,Y,Z) }.\n", strings.ToUpper(x), priority)
	}
	if steps {
		g.both("#include <incmode>. #const imax=3. #const imin=3.\n#program step(t).")
		g.suffix, g.readable = "(t)", []string{"a", "b", "a(t-1)", "c(t-1)", "query(t)"}
		g.rules(constrained)
	}
	return g.ours.String(), g.plain.String()
}
