// Package reference reads a table of known results.
package reference

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/published"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/suite"
	"github.com/clingcon-go/clingcon-go/results/internal/textfile"
)

// A Table holds what is known of each instance. The nil table knows nothing.
type Table map[record.Instance]record.Reference

// ReadAll joins the tables in some files, of which the later override the earlier. A file may also be a Challenge's
// results.json, which is asked about the given instances. Without a file, the table is nil.
func ReadAll(paths []string, instances []record.Instance) (Table, error) {
	var all Table
	for _, path := range paths {
		if path == "" {
			continue
		}
		text, err := textfile.Read(path)
		if err != nil {
			return nil, err
		}
		var table Table
		if bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
			table, err = readPublished(path, instances)
		} else {
			table, err = Read(path)
		}
		if err != nil {
			return nil, err
		}
		if all == nil {
			all = Table{}
		}
		maps.Copy(all, table)
	}
	return all, nil
}

// readPublished lists each instance under its published name, and under the name that a suite gives it.
func readPublished(path string, instances []record.Instance) (Table, error) {
	c, err := published.Read(path)
	if err != nil {
		return nil, err
	}
	table := Table{}
	for in, finding := range c.Findings() {
		table[in] = finding.Reference
	}
	for _, in := range instances {
		if found, ok := c.Find(in); ok {
			if !suite.IsYear(in.Suite) {
				in.Suite = c.Suite // so that Find still sees whether several years have it
			}
			table[in] = table[found]
		}
	}
	return table, nil
}

// Read parses a table with the columns problem, instance, known and best, and optionally year or suite.
func Read(path string) (Table, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	rows := csv.NewReader(bytes.NewReader(text))
	rows.Comma, rows.FieldsPerRecord, rows.LazyQuotes = separator(text), -1, true
	table := Table{}
	var header []string
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		switch {
		case strings.TrimSpace(strings.Join(row, "")) == "":
		case header == nil:
			header, err = columns(row)
		default:
			err = table.add(header, row)
		}
		if err != nil {
			line, _ := rows.FieldPos(0)
			return nil, fmt.Errorf("%s:%d: %w", path, line, err)
		}
	}
	if len(table) == 0 {
		return nil, fmt.Errorf("%s: the reference table has no rows", path)
	}
	return table, nil
}

func separator(text []byte) rune {
	if i := bytes.IndexAny(text, "\t,;"); i >= 0 {
		return rune(text[i])
	}
	return '\t'
}

func columns(row []string) ([]string, error) {
	for i, name := range row {
		row[i] = strings.ToLower(strings.TrimSpace(name))
	}
	for _, name := range []string{"problem", "instance", "known", "best"} {
		if !slices.Contains(row, name) {
			return nil, fmt.Errorf("the header has no column %q", name)
		}
	}
	return row, nil
}

func (t Table) add(header, row []string) error {
	cell := func(column string) string {
		if i := slices.Index(header, column); i >= 0 && i < len(row) {
			return strings.TrimSpace(row[i])
		}
		return ""
	}
	in := record.Instance{Suite: cell("year"), Class: cell("problem"), Name: cell("instance")}
	if in.Suite == "" {
		in.Suite = suite.Name(cell("suite"))
	}
	if len(row) > len(header) && strings.TrimSpace(strings.Join(row[len(header):], "")) != "" {
		return fmt.Errorf("the row has %d cells and the header %d: is there a separator inside a number?", len(row), len(header))
	}
	if _, ok := t[in]; ok {
		return fmt.Errorf("%s has a second row", in)
	}
	ref, err := parse(strings.ToLower(cell("known")), cell("best"))
	t[in] = ref
	return err
}

func parse(known, best string) (record.Reference, error) {
	status := record.Optimal
	switch known {
	case "open":
		return record.Reference{}, nil
	case "satisfiable":
		return record.Reference{Status: record.Solved}, nil
	case "unsatisfiable":
		return record.Reference{Status: record.Unsatisfiable}, nil
	case "best-known":
		status = record.Solved
	case "optimal":
	default:
		return record.Reference{}, fmt.Errorf("known is %q, not optimal, best-known, satisfiable, unsatisfiable or open", known)
	}
	objective, err := parseBest(best)
	if err != nil {
		return record.Reference{}, fmt.Errorf("best: %w", err)
	}
	return record.Reference{Status: status, Best: objective}, nil
}

// groupedDigits is a number as a spreadsheet may show it, with spaces or points between its thousands.
var groupedDigits = regexp.MustCompile(`^-?[1-9]\d{0,2}(?:[.\pZ]\d{3})+$`)

// parseBest reads a number, or one for each priority. It refuses to guess where that could also be one large number;
// square brackets say that it is not.
func parseBest(text string) (record.Objective, error) {
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		return record.ParseObjective(text[1 : len(text)-1])
	}
	if !groupedDigits.MatchString(text) {
		return record.ParseObjective(text)
	}
	whole := regexp.MustCompile(`[.\pZ]`).ReplaceAllString(text, "")
	switch strings.Count(text, ".") {
	case 0:
		return nil, fmt.Errorf("%q is ambiguous: write %s for one number, or [%s] for several priorities", text, whole, text)
	case 1:
		return nil, fmt.Errorf("%q is ambiguous: write %s for a whole number, or %s0 for a fraction", text, whole, text)
	}
	return nil, fmt.Errorf("%q is not a number: write %s", text, whole)
}

// Find returns the row of an instance, and whether it has one.
//
// Years reuse names for other models, so a suite named by a year takes only that year's rows. Any other suite,
// such as a copy of a few classes, takes the row with its class and instance if there is just one.
func (t Table) Find(in record.Instance) (record.Reference, bool) {
	for _, name := range []string{in.Suite, ""} {
		if ref, ok := t[record.Instance{Suite: name, Class: in.Class, Name: in.Name}]; ok {
			return ref, true
		}
	}
	if suite.IsYear(in.Suite) {
		return record.Reference{}, false
	}
	var found []record.Reference
	for row, ref := range t {
		if row.Class == in.Class && row.Name == in.Name {
			found = append(found, ref)
		}
	}
	if len(found) != 1 {
		return record.Reference{}, false
	}
	return found[0], true
}
