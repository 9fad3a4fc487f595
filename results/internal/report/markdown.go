package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/view"
)

func (d *document) markdown() string {
	var out strings.Builder
	fmt.Fprintf(&out, "# %s\n\nWritten on %s by: %s\n", literal(d.Title), d.Date, literal(d.Command))
	for _, paragraph := range append(slices.Clone(d.Terms), d.Summary) {
		fmt.Fprintf(&out, "\n%s\n", literal(paragraph))
	}
	for _, t := range slices.Concat(d.Alarms, d.Scores) {
		writeTable(&out, t)
	}
	for _, f := range d.Figures {
		fmt.Fprintf(&out, "\n## %s\n\n%s\n\n![%s](%s)\n", f.Title, f.Note, f.Title, f.File)
	}
	for _, t := range slices.Concat([]view.Table{d.Key}, d.Details, d.Setup) {
		writeTable(&out, t)
	}
	return out.String()
}

func writeTable(out *strings.Builder, t view.Table) {
	fmt.Fprintf(out, "\n## %s\n\n", literal(t.Title))
	if t.Note != "" {
		fmt.Fprintf(out, "%s\n\n", t.Note)
	}
	rule := "|"
	for i, name := range t.Header {
		fmt.Fprintf(out, "| %s ", literal(name))
		if i < t.Labels {
			rule += "---|"
		} else {
			rule += "--:|"
		}
	}
	fmt.Fprintf(out, "|\n%s\n", rule)
	for _, row := range t.AllRows() {
		for _, cell := range row {
			text := literal(cell.Text)
			if cell.Mark != "" {
				text = "**" + text + "**"
			}
			fmt.Fprintf(out, "| %s ", text)
		}
		out.WriteString("|\n")
	}
}

// literal keeps text from being read as Markdown or HTML.
func literal(text string) string {
	var out strings.Builder
	for _, r := range view.Printable(text) {
		if strings.ContainsRune("\\`*_[]<>|&~$#", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}
