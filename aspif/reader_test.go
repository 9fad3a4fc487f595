package aspif

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
)

// program makes aspif of statements that are separated by semicolons.
func program(statements string) string {
	return "asp 1 0 0\n" + strings.ReplaceAll(statements, "; ", "\n") + "\n0\n"
}

// answers tries every assignment of a small model against its definition.
func answers(m *model.Model, step Step) []string {
	var found []string
	a := make(model.Assignment, len(m.Domains))
	var try func(v int)
	try = func(v int) {
		if v < len(a) {
			for a[v] = range m.Domains[v].All() {
				try(v + 1)
			}
			return
		}
		if m.Check(a) != nil || slices.ContainsFunc(step.Assumptions, func(l model.Lit) bool { return !a.IsTrue(l) }) {
			return
		}
		var words []string
		for _, o := range step.Outputs {
			if a.IsTrue(o.If) {
				words = append(words, o.Name)
			}
		}
		for _, x := range step.Variables {
			words = append(words, fmt.Sprint(x.Name, "=", a.Value(x.X)))
		}
		for _, level := range m.Levels() {
			words = append(words, fmt.Sprint("$", level.Cost(a)))
		}
		found = append(found, "{"+strings.Join(words, " ")+"}")
	}
	try(0)
	slices.Sort(found)
	return found
}

// readAll returns the answers of each step, with a bar between steps.
func readAll(text string) (string, error) {
	m := model.New()
	var steps []string
	for r := NewReader(strings.NewReader(text), m); ; {
		step, err := r.Next()
		if errors.Is(err, io.EOF) {
			return strings.Join(steps, " | "), nil
		}
		if err == nil {
			err = m.Validate()
		}
		if err != nil {
			return "", err
		}
		steps = append(steps, strings.Join(answers(m, step), " "))
	}
}

const (
	showAB = "4 1 a 1 1; 4 1 b 1 2"
	// xUpTo2 is &dom{1..2}=x, and makes atom 9 stand for &sum{x}>=2.
	xUpTo2 = "9 1 0 3 dom; 9 1 1 1 x; 9 0 2 1; 9 0 3 2; 9 1 4 2 ..; 9 2 5 4 2 2 3; 9 4 0 1 5 0; 9 1 6 1 =; " +
		"9 6 8 0 1 0 6 1; 1 0 1 8 0 0; 9 1 7 3 sum; 9 1 8 2 >=; 9 4 1 1 1 0; 9 6 9 7 1 1 8 3; " + showAB
)

var meanings = []struct{ name, text, want string }{
	{"empty", "asp 1 0 0\n0", "{}"},
	{"even loop", program("1 0 1 1 0 1 -2; 1 0 1 2 0 1 -1; " + showAB), "{a} {b}"},
	{"head cycle", program("1 0 2 1 2 0 0; 1 0 1 1 0 1 2; 1 0 1 2 0 1 1; " + showAB), "{a b}"},
	{"weights", program("1 1 2 1 2 0 0; 1 0 0 1 3 2 1 2 -2 1; " + showAB), "{a b} {b} {}"},
	{"empty weight body", program("1 0 1 1 1 1 0; 1 0 1 2 1 0 0; " + showAB), "{b}"},
	{"priorities", program("1 1 1 1 0 0; 2 0 1 -1 5; 2 7 1 1 -2; " + showAB), "{$0 $5} {a $-2 $0}"},
	{"a term shown twice", program("1 1 2 1 2 0 0; 4 3 t u 2 1 2; 4 3 t u 2 -1 -2"), "{t u} {t u} {} {}"},
	{"externals", program("5 1 0; 5 2 1; " + showAB), "{a b} {b}"},
	{"an external with a rule", program("5 1 1; 1 0 1 1 0 1 2; " + showAB), "{}"},
	{"assumption", program("1 1 2 1 2 0 0; 6 2 1 -2; " + showAB), "{a}"},
	{"edges", program("1 1 2 1 2 0 0; 8 0 1 1 1; 8 1 0 1 2; " + showAB), "{a} {b} {}"},
	{"the largest atom", program("1 1 1 2147483647 0 0; 4 1 a 1 2147483647; 10 a comment"), "{a} {}"},
	{"saved on Windows", "\xef\xbb\xbfasp 1 0 0\r\n4 1 a 0\r\n0\r\n\r\n", "{a}"},
	{"constraint in a body", program(xUpTo2 + "; 1 0 1 1 0 1 9"), "{a x=2} {x=1}"},
	{"constraint in a head", program(xUpTo2 + "; 1 1 1 1 0 0; 1 0 1 9 0 1 1"), "{a x=2} {x=1} {x=2}"},
	{"constraint in two heads", program(xUpTo2 + "; 1 1 2 1 2 0 0; 1 0 0 0 2 1 2; 1 0 1 9 0 1 1; 1 0 1 9 0 1 2"),
		"{a x=2} {b x=2} {x=1} {x=2}"},
	{"constraint in a head and a body", program(xUpTo2 + "; 1 0 1 9 0 1 2; 1 0 1 1 0 1 9"), "{a x=2} {x=1}"},
	{"constraint in a disjunction", program(xUpTo2 + "; 1 0 2 1 9 1 0 0"), "{a x=1} {x=2}"},
	{"constraint in a choice", program(xUpTo2 + "; 1 1 1 9 0 0"), "{x=1} {x=2}"},
	{"steps", "asp 1 0 0 incremental\n5 1 2\n5 2 1\n4 1 a 1 1\n4 1 b 1 2\n0\n5 1 0\n5 2 3\n0\n6 1 1\n0\n1 0 1 1 0 1 2\n0\n",
		"{b} | {a} {} | {a} | {}"},
	{"a release is final", "asp 1 0 0 incremental\n5 1 0\n5 0 3\n4 1 a 1 1\n0\n5 1 3\n5 1 0\n0\n5 1 1\n0\n", "{a} {} | {} | {}"},
	{"a fact in later heads", program("1 0 1 1 0 0; 1 0 2 1 2 0 0; 1 1 2 1 3 0 0; 5 1 2; 4 1 c 1 3; " + showAB), "{a} {c a}"},
	{"a constraint that is a fact before it is declared", program("1 0 1 9 0 0; " + xUpTo2), "{x=2}"},
	{"version 2", "asp 2 0 0\n1 1 2 1 2 0 0\n4 0 1 1 a\n4 1 7 3 t u\n4 2 7 2 1 2\n4 2 7 2 -1 -2\n0\n", "{a t u} {a} {t u} {}"},
	{"smodels", "3 2 2 3 0 0\n2 4 2 1 2 3 2\n5 5 3 2 0 2 3 2 1\n8 2 6 7 1 0 5\n1 1 1 0 7\n6 0 1 1 2 7\n6 0 1 0 3 1\n0\n" +
		"2 a\n3 b\n4 c\n6 d(\"x y\")\n0\nB+\n2\n0\nB-\n1\n0\n1\n", `{a b d("x y") $1 $0} {a c $0 $0}`},
	{"smodels in steps", "90 0\n91 2 2\n0\n2 a\n0\nB+\n0\nB-\n0\n1\n90 0\n92 2\n0\n0\nB+\n0\nB-\n0\n1\n", "{a} {} | {}"},
	{"a head constraint that a later step reads",
		strings.Replace(program(xUpTo2[:len(xUpTo2)-len(showAB)]+"1 0 1 9 0 1 7; 0; 1 0 1 1 0 1 9; 4 1 a 1 1"), "\n", " incremental\n", 1),
		"{x=1} {x=2} | {a x=2} {x=1}"},
}

func TestProgramsMeanWhatTheyShould(t *testing.T) {
	for _, c := range meanings {
		if got, err := readAll(c.text); err != nil || got != c.want {
			t.Errorf("%s: got %s, %v; want %s", c.name, got, err, c.want)
		}
	}
}

func TestBadInputIsRefusedWithItsPlace(t *testing.T) {
	doubling := "9 1 0 1 f; 9 0 1 1"
	for id := 2; id < 70; id++ {
		doubling += fmt.Sprintf("; 9 2 %d 0 2 %d %[2]d", id, id-1)
	}
	for text, want := range map[string]string{
		"":                                      "the input is empty",
		"a :- b.":                               "line 1: this is not aspif",
		"asp 3 0 0\n0\n":                        "line 1: aspif version 3.0",
		"asp 2 0 0\n4 2 5 0\n0\n":               "line 2: output term 5 is not defined",
		"4 2 0 0\n0\n":                          "line 1: smodels format has no rule of type 4",
		"1 2 1 2 3\n0\n":                        "line 1: the number of negative literals must be",
		"1 2 0 0\n0\n2 a\n0\nB+\n0\n":           "cut short",
		"asp 1 0 0 sparse\n0\n":                 `line 1: unknown tag "sparse"`,
		program("0"):                            "line 3: there is more after the end",
		program("11"):                           "line 2: the statement type must be a number from 0 to 10",
		program("1 0 1 2147483648 0 0"):         `line 2: the atom must be a number from 1 to 2147483647, not "2147483648"`,
		program("1 0 1 18446744073709551617 0"): "line 2: the atom must be",
		program("1 0 2000000000 1"):             "line 2: the statement is cut short",
		program("1 0 0 0 1 0"):                  "line 2: 0 is not a literal",
		program("1 0 0 1 1 1 1 -1"):             "line 2: the weight must be",
		program("1 0 0 0 0 7"):                  `line 2: unexpected "7"`,
		program("4 2 abc 0"):                    "is not 2 bytes long",
		program("9 5 0 3 0"):                    "line 2: theory term 3 is not defined",
		program("9 2 0 -1 1 0; 9 5 0 0 0"):      "line 3: theory term 0 contains itself",
		program(doubling + "; 9 5 0 69 0"):      "has over 1000000 subterms",
		program("9 1 0 4 tidy; 9 5 0 0 0"):      "in &tidy{}: this theory atom is not supported",
		program("9 1 0 3 sum; 9 5 1 0 0"):       "in &sum{}: it needs a relation",

		"asp 1 0 0 incremental\n1 1 1 1 0 0\n4 1 a 1 1\n0\n1 0 1 1 0 0\n0\n": "line 5: redefinition of atom a",
	} {
		if _, err := readAll(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %s", text, err, want)
		}
	}
}

func TestEveryTruncationIsAnError(t *testing.T) {
	text := program(xUpTo2 + "; 1 0 1 1 0 1 9; 2 0 1 1 10")
	for end := range len(text) - 1 {
		if got, err := readAll(text[:end]); err == nil {
			t.Errorf("%q was solved: %s", text[:end], got)
		}
	}
}

func TestLineLongerThanTheBuffer(t *testing.T) {
	const n = 50_000
	text := program(fmt.Sprint("1 0 1 1 0 ", n, strings.Repeat(" -2", n), "; ", showAB))
	if got, err := readAll(text); err != nil || got != "{a}" {
		t.Errorf("got %s, %v", got, err)
	}
}

func FuzzReader(f *testing.F) {
	for _, c := range meanings {
		f.Add(c.text)
	}
	f.Add(program(xUpTo2 + "; 9 1 9 4 nsum; 9 1 10 1 *; 9 2 11 10 2 1 1; 9 4 2 1 11 0; 9 6 3 9 1 2 8 3"))
	f.Add(program(xUpTo2 + "; 9 1 9 8 disjoint; 9 1 10 1 @; 9 2 11 10 2 1 3; 9 4 2 1 11 0; 9 5 3 9 2 2 2"))
	f.Add(program(xUpTo2 + "; 9 1 9 8 distinct; 9 1 10 2 **; 9 2 11 10 2 3 3; 9 4 2 1 11 0; 9 5 3 9 2 1 2"))
	f.Fuzz(func(t *testing.T, text string) {
		m := model.New()
		for r := NewReader(strings.NewReader(text), m); ; {
			if _, err := r.Next(); err != nil {
				return
			}
			// Only the size of an objective is left for the model to refuse.
			if err := m.Validate(); err != nil && !strings.HasPrefix(err.Error(), "objective") {
				t.Fatal(err)
			}
		}
	})
}

func BenchmarkReader(b *testing.B) {
	for _, rules := range []int{100_000, 1_000_000} {
		var text strings.Builder
		text.WriteString("asp 1 0 0\n")
		for i := range rules {
			fmt.Fprintln(&text, 1, 0, 1, i/2+1, 0, 3, i/3+1, -(i/5 + 1), i/7+1)
		}
		text.WriteString("0\n")
		b.Run(fmt.Sprint(rules), func(b *testing.B) {
			b.SetBytes(int64(text.Len()))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := NewReader(strings.NewReader(text.String()), model.New()).Next(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
