package view

import (
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// WriteText prints the tables that have rows, in aligned columns. A star marks the best of a row, and an arrow one of
// our entrants in a replay.
func WriteText(w io.Writer, tables ...Table) error {
	var blocks []string
	for _, t := range tables {
		if len(t.Rows) > 0 {
			blocks = append(blocks, t.text())
		}
	}
	_, err := io.WriteString(w, strings.Join(blocks, "\n"))
	return err
}

func (t Table) text() string {
	rows := append([][]Cell{cells(t.Header...)}, t.AllRows()...)
	widths := make([]int, len(t.Header))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell.Text))
		}
	}
	var out strings.Builder
	out.WriteString(Printable(t.Title) + "\n")
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			text, star := Printable(cell.Text), " "
			switch cell.Mark {
			case Best:
				star = "*"
			case Ours:
				star = ">"
			}
			padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(text))
			if i < t.Labels {
				line.WriteString(" " + star + text + padding)
			} else {
				line.WriteString(" " + padding + star + text)
			}
		}
		out.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
	return out.String()
}

// Printable replaces control characters, with which a name could break a line or steer the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
