package explain

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/clingcon-go/clingcon-go/casp/clash"
	"github.com/clingcon-go/clingcon-go/internal/fold"
)

// A Writer writes a report as text, each set as soon as it is found.
type Writer struct {
	Out      io.Writer
	Question Question
	Policy   clash.Policy
	// Several tells that more than one set was asked for.
	Several bool

	started bool
	written int
	err     error
}

func (w *Writer) printf(format string, args ...any) {
	if w.err == nil {
		_, w.err = fmt.Fprintf(w.Out, format, args...)
	}
}

// paragraph starts one, apart from any before it.
func (w *Writer) paragraph(format string, args ...any) {
	if w.started {
		w.printf("\n")
	}
	w.started = true
	w.printf(format+"\n", args...)
}

// Update writes what r has gained.
func (w *Writer) Update(r *Report) {
	if f := r.Flattening; f != nil && !w.started {
		place := ""
		if f.File != "" {
			place = fmt.Sprintf(", at %s:%d%s", printable(f.File), f.Line, indices(f.Indices))
		}
		w.paragraph("MiniZinc already fails while flattening%s: %s", place, printable(f.Message))
	}
	for ; w.written < len(r.Conflicts); w.written++ {
		set, lead := r.Conflicts[w.written], "No solution"
		if w.Several {
			lead = fmt.Sprint("Conflict ", w.written+1)
		}
		switch {
		case len(set.Constraints) == 0 && w.Policy.KeepsSome():
			w.paragraph("%s: the hard constraints leave none, even without any soft one.", lead)
		case len(set.Constraints) == 0:
			w.paragraph("%s: the declarations leave none, even without any constraint.", lead)
		case !set.Proven:
			w.paragraph("%s: %s. This is the smallest set so far; it may not be minimal.", lead, w.clashes(set))
		case w.Question == Smallest:
			w.paragraph("%s: %s. No set is smaller.", lead, w.clashes(set))
		default:
			w.paragraph("%s: %s. The set is minimal.", lead, w.clashes(set))
		}
		w.list(set)
	}
}

// Finish writes the rest of r, and returns the first error in writing.
func (w *Writer) Finish(r *Report) error {
	switch w.Update(r); {
	case r.Status == Satisfiable:
		w.paragraph("The model is satisfiable: no constraints clash.")
	case r.Drop != nil && r.Drop.Proven:
		w.paragraph("No solution: drop %s, and there is one. %s will do.", these(*r.Drop), w.orWeighted("No fewer", "No less weight"))
		w.list(*r.Drop)
	case r.Drop != nil:
		w.paragraph("Drop %s, and there is a solution. This is the smallest set so far; %s may do.", these(*r.Drop), w.orWeighted("fewer", "less weight"))
		w.list(*r.Drop)
	case r.Status == Unknown:
		w.paragraph("Unknown: the search could not tell whether there is a solution.")
	case w.Several && r.Complete && len(r.Conflicts) > 0:
		w.paragraph("There are no further minimal sets.")
	case w.Several && len(r.Conflicts) > 0:
		w.paragraph("There may be further minimal sets.")
	}
	return w.err
}

func (w *Writer) orWeighted(plain, weighted string) string {
	for _, weight := range w.Policy.Soft {
		if weight != 1 {
			return weighted
		}
	}
	return plain
}

func these(set Set) string {
	switch {
	case set.Names != nil:
		names := make([]string, len(set.Names))
		for i, name := range set.Names {
			names[i] = strconv.Quote(name)
		}
		if last := len(names) - 1; last > 0 {
			return strings.Join(names[:last], ", ") + " and " + names[last]
		}
		return names[0]
	case len(set.Constraints) == 1:
		return "this constraint"
	}
	return fmt.Sprintf("these %d constraints", len(set.Constraints))
}

func (w *Writer) clashes(set Set) string {
	text := these(set) + " cannot hold"
	if cmp.Or(len(set.Names), len(set.Constraints)) > 1 {
		text += " together"
	}
	if w.Policy.KeepsSome() {
		text += " with the hard constraints"
	}
	return text
}

// list writes a line for each constraint of a small set, and folds the indices of a large one.
func (w *Writer) list(set Set) {
	const longestText, longestList = 100, 12
	constraints := set.Constraints
	if len(constraints) > longestList || set.Names != nil {
		constraints = folded(constraints)
	}
	for _, c := range constraints {
		w.printf("  %s:%d", printable(c.File), c.Line)
		if c.Name != "" {
			w.printf(" %s", strconv.Quote(c.Name))
		}
		w.printf("%s", indices(c.Indices))
		if text := []rune(printable(c.Text)); len(text) > longestText {
			w.printf(": %s...", string(text[:longestText]))
		} else if len(text) > 0 {
			w.printf(": %s", string(text))
		}
		if cmp.Or(c.TextLine, c.Line) != c.Line {
			w.printf(" (line %d)", c.TextLine)
		}
		w.printf("\n")
	}
}

// folded joins the constraints that differ only in the values of their indices.
func folded(constraints []Constraint) (lines []Constraint) {
	var parts []Constraint
	var values [][][]string
	places := map[string]int{}
	for _, c := range constraints {
		key, tuple := fmt.Sprintf("%q %d %q %q %d", c.File, c.Line, c.Name, c.Text, c.TextLine), []string{}
		for _, index := range c.Indices {
			key, tuple = key+" "+index.Name, append(tuple, index.Value)
		}
		if _, isKnown := places[key]; !isKnown {
			places[key], parts, values = len(parts), append(parts, c), append(values, nil)
		}
		values[places[key]] = append(values[places[key]], tuple)
	}
	for i, c := range parts {
		for _, box := range fold.Boxes(values[i]) {
			c.Indices = slices.Clone(c.Indices)
			for k, set := range box {
				c.Indices[k].Value = set
			}
			lines = append(lines, c)
		}
	}
	return lines
}

func indices(list []Index) string {
	var texts []string
	for _, index := range list {
		texts = append(texts, printable(index.Name+"="+index.Value))
	}
	if texts == nil {
		return ""
	}
	return " with " + strings.Join(texts, ", ")
}

// printable keeps a model's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
