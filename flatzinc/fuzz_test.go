package flatzinc

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

func FuzzText(f *testing.F) { fuzzReader(f, fullText, (*sample).text) }
func FuzzJSON(f *testing.F) { fuzzReader(f, fullJSON, (*sample).json) }

var placedError = regexp.MustCompile(`^line \d+: .+$`)

// fuzzReader wants either one line that names a place, or a valid model.
func fuzzReader(f *testing.F, full string, render func(*sample) string) {
	f.Add(full)
	random := rand.New(rand.NewPCG(1, 1))
	for name, definition := range definitions() {
		s := newSample(random, len(name)%2 == 0)
		s.constrain(name, "_reif", definition)
		f.Add(render(s))
	}
	f.Add("var int: x; var int: y; constraint int_times(x, x, y); constraint array_int_element_imp(x, [1], y, false); solve minimize y;")
	f.Fuzz(func(t *testing.T, source string) {
		p, err := Read(t.Context(), strings.NewReader(source), Options{})
		if err != nil {
			if !placedError.MatchString(err.Error()) {
				t.Fatalf("the error is %q", err)
			}
		} else if err := p.Model.Validate(); err != nil {
			t.Fatal(err)
		}
	})
}
