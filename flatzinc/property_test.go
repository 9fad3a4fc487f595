package flatzinc

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

var (
	propertyCases = flag.Int("cases", 25, "random cases for each form of each builtin")
	propertySeed  = flag.Uint64("seed", 1, "seed of the random cases")
)

func TestEveryBuiltinHasADefinition(t *testing.T) {
	if got, want := slices.Sorted(maps.Keys(definitions())), slices.Sorted(maps.Keys(builtins)); !slices.Equal(got, want) {
		t.Errorf("defined: %v\nin the table: %v", got, want)
	}
}

func TestBuiltinsAgainstBruteForce(t *testing.T) {
	for name, definition := range definitions() {
		suffixes := []string{"", "_reif", "_imp"}
		if connectives[name] {
			suffixes = append(suffixes, connectiveForm)
		}
		for _, suffix := range suffixes {
			t.Run(name+suffix, func(t *testing.T) {
				random := rand.New(rand.NewPCG(*propertySeed, uint64(len(name+suffix))))
				for i := range *propertyCases {
					s := newSample(random, i%5 == 4)
					s.constrain(name, suffix, definition)
					s.compare(t, i%2 == 1)
				}
			})
		}
	}
}

// Chains of aliases, with other constraints on what they merge.
func TestAliasesAgainstBruteForce(t *testing.T) {
	names := []string{"int_eq", "bool2int", "bool_eq", "bool_not", "bool_not", "int_lin_le", "int_times", "set_in"}
	random, all := rand.New(rand.NewPCG(*propertySeed, 0)), definitions()
	for i := range 20 * *propertyCases {
		s := newSample(random, false)
		for range 2 + random.IntN(4) {
			name := names[random.IntN(len(names))]
			s.constrain(name, "", all[name])
		}
		s.compare(t, i%2 == 1)
	}
}

// connectiveForm stands for reification by one more argument alone.
const connectiveForm = "/reified"

// A sample is a random problem, as text, as JSON and as a test of values.
type sample struct {
	random      *rand.Rand
	wide        bool
	variables   []*sampleVariable
	constraints []term
	tests       []func() bool
}

type sampleVariable struct {
	name    string
	letter  rune
	domain  []int64
	current value
}

type term struct {
	text, json string
	value      func() value
}

func newSample(random *rand.Rand, wide bool) *sample { return &sample{random: random, wide: wide} }

// values returns up to count sorted values that lie close together.
func (s *sample) values(count int) []int64 {
	var centre int64
	if centres := []int64{0, 1 << 31, -1 << 31, 1<<62 - 3, -1<<62 + 3}; s.wide {
		centre = centres[s.random.IntN(len(centres))]
	}
	var values []int64
	for range count {
		values = append(values, centre+s.random.Int64N(7)-3)
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func joined[T any](entries []T, format func(T) string) string {
	var texts []string
	for _, entry := range entries {
		texts = append(texts, format(entry))
	}
	return strings.Join(texts, ",")
}

func setText(members []int64) string {
	return "{" + joined(members, func(n int64) string { return fmt.Sprint(n) }) + "}"
}

func rangesJSON(members []int64) string {
	return "[" + joined(members, func(n int64) string { return fmt.Sprintf("[%d,%d]", n, n) }) + "]"
}

func (s *sample) constant(letter rune) term {
	v := value{n: s.values(1)[0]}
	t := term{text: fmt.Sprint(v.n), value: func() value { return v }}
	switch letter {
	case 'b':
		v.n = s.random.Int64N(2)
		t.text = fmt.Sprint(v.n == 1)
	case 's':
		v = value{members: s.values(s.random.IntN(5))}
		return term{setText(v.members), `{"set":` + rangesJSON(v.members) + "}", t.value}
	}
	t.json = t.text
	return t
}

// scalar returns a constant, a new variable, or one that is in use already.
func (s *sample) scalar(letter rune) term {
	if letter == 'k' || s.random.IntN(5) == 0 {
		return s.constant(letter)
	}
	alike := slices.DeleteFunc(slices.Clone(s.variables), func(v *sampleVariable) bool { return v.letter != letter })
	if len(alike) == 0 || len(alike) < map[rune]int{'i': 3, 'b': 4, 's': 2}[letter] && s.random.IntN(4) > 0 {
		domain := map[rune][]int64{'i': s.values(1 + s.random.IntN(8)), 'b': {0, 1}, 's': s.values(s.random.IntN(5))}[letter]
		alike = []*sampleVariable{{name: fmt.Sprint("v", len(s.variables)), letter: letter, domain: domain}}
		s.variables = append(s.variables, alike[0])
	}
	v := alike[s.random.IntN(len(alike))]
	return term{v.name, `"` + v.name + `"`, func() value { return v.current }}
}

func list(terms []term) term {
	return term{
		"[" + joined(terms, func(t term) string { return t.text }) + "]",
		"[" + joined(terms, func(t term) string { return t.json }) + "]",
		func() (v value) {
			for _, t := range terms {
				v.entries = append(v.entries, t.value())
			}
			return v
		},
	}
}

func (s *sample) constrain(name, suffix string, d definition) {
	signature, length := d.signature, s.random.IntN(4)
	if suffix != "" {
		signature += "b"
	}
	var args []term
	for _, letter := range signature {
		if unicode.IsLower(letter) {
			args = append(args, s.scalar(letter))
			continue
		}
		if !strings.HasPrefix(signature, "K") {
			length = s.random.IntN(4)
		}
		entries := make([]term, length)
		for i := range entries {
			entries[i] = s.scalar(unicode.ToLower(letter))
		}
		args = append(args, list(entries))
	}
	name += strings.TrimSuffix(suffix, connectiveForm)
	all := list(args)
	s.constraints = append(s.constraints, term{
		text: fmt.Sprintf("constraint %s(%s);\n", name, all.text[1:len(all.text)-1]),
		json: fmt.Sprintf(`{"id":%q,"args":%s}`, name, all.json),
	})
	s.tests = append(s.tests, func() bool {
		values := all.value().entries
		holds, condition := d.holds(values[:len(d.signature)]), suffix == "" || isTrue(values[len(values)-1])
		return holds == condition || suffix == "_imp" && holds
	})
}

func (s *sample) text() string {
	var text strings.Builder
	for _, v := range s.variables {
		domain := map[rune]string{'i': setText(v.domain), 'b': "bool", 's': "set of " + setText(v.domain)}[v.letter]
		fmt.Fprintf(&text, "var %s: %s :: output_var;\n", domain, v.name)
	}
	for _, c := range s.constraints {
		text.WriteString(c.text)
	}
	return text.String() + "solve satisfy;\n"
}

func (s *sample) json() string {
	return fmt.Sprintf(`{"variables":{%s},"arrays":{},"constraints":[%s],"output":[%s],"solve":{"method":"satisfy"}}`,
		joined(s.variables, func(v *sampleVariable) string {
			if v.letter == 'b' {
				return fmt.Sprintf(`%q:{"type":"bool"}`, v.name)
			}
			return fmt.Sprintf(`%q:{"type":%q,"domain":%s}`, v.name, map[rune]string{'i': "int", 's': "set of int"}[v.letter], rangesJSON(v.domain))
		}),
		joined(s.constraints, func(t term) string { return t.json }),
		joined(s.variables, func(v *sampleVariable) string { return `"` + v.name + `"` }))
}

// enumerate appends the solutions that extend the values of the first variables.
func (s *sample) enumerate(solutions []string, fixed int) []string {
	if fixed == len(s.variables) {
		if slices.ContainsFunc(s.tests, func(holds func() bool) bool { return !holds() }) {
			return solutions
		}
		return append(solutions, joined(s.variables, func(v *sampleVariable) string { return fmt.Sprint(v.current.n, v.current.members) }))
	}
	v := s.variables[fixed]
	if v.letter != 's' {
		for _, v.current.n = range v.domain {
			solutions = s.enumerate(solutions, fixed+1)
		}
		return solutions
	}
	for subset := range 1 << len(v.domain) {
		v.current.members = nil
		for i, member := range v.domain {
			if subset>>i&1 == 1 {
				v.current.members = append(v.current.members, member)
			}
		}
		solutions = s.enumerate(solutions, fixed+1)
	}
	return solutions
}

func (s *sample) compare(t *testing.T, asJSON bool) {
	t.Helper()
	source := s.text()
	if asJSON {
		source = s.json()
	}
	p, err := Read(t.Context(), strings.NewReader(source), Options{})
	if err != nil {
		t.Fatalf("%v in\n%s", err, source)
	}
	var got []string
	result, err := casp.New(p.Model, casp.DefaultOptions()).Solve(t.Context(), casp.Query{Mode: casp.All, Project: p.OutputVars()},
		func(solution casp.Solution) bool {
			got = append(got, joined(p.Outputs, func(o Output) string { return describe(o, solution.Values) }))
			return true
		})
	want := s.enumerate(nil, 0)
	slices.Sort(got)
	if slices.Sort(want); err != nil || !result.Exhausted || !slices.Equal(got, want) {
		t.Fatalf("%s(as JSON: %t) error %v, exhausted %t\ngot  %q\nwant %q", s.text(), asJSON, err, result.Exhausted, got, want)
	}
}

func describe(o Output, a model.Assignment) string {
	var v value
	switch {
	case o.Sets != nil:
		v.members = slices.Collect(o.Sets[0].Value(a).All())
	case o.Bools != nil:
		v.n = a.Value(o.Bools[0].View())
	default:
		v.n = a.Value(o.Ints[0])
	}
	return fmt.Sprint(v.n, v.members)
}
