// Package mps reads linear programs in the MPS format, fixed or free.
package mps

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/internal/textio"
)

// A Program optimises the sum of Costs and Constant.
type Program struct {
	Columns   []Column
	Rows      []Row
	Costs     []Entry
	Constant  float64
	Maximizes bool
	// Warnings tell of lines that readers take in different ways.
	Warnings []string
}

// A Column is a variable, whose bounds may be infinite.
type Column struct {
	Name      string
	Lo, Hi    float64
	IsInteger bool
	// IsSemi lets it be 0 as well.
	IsSemi bool
}

// A Row keeps the sum of its entries within bounds, which may be infinite.
type Row struct {
	Name    string
	Line    int
	Entries []Entry
	Lo, Hi  float64
}

// An Entry is a multiple of a column.
type Entry struct {
	Column int
	Coef   float64
}

// An Error is a fault in the text.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

const (
	// infinity is the size from which a bound counts as missing.
	infinity = 1e20
	maxLine  = 1 << 16
)

type reader struct {
	Program
	line    int
	section string
	// objective names the row of the costs, once that is known.
	objective     string
	rows          []pendingRow
	rowOf, column map[string]int
	marks         []mark
	inIntegers    bool
	// sets has the name of the first set of each section that has sets. Others are left out.
	sets map[string]string
}

// Read reads a whole program. It fails with an [*Error], or with that of ctx or r.
func Read(ctx context.Context, r io.Reader) (*Program, error) {
	d := &reader{rowOf: map[string]int{}, column: map[string]int{}, sets: map[string]string{}}
	lines := bufio.NewScanner(textio.NewReader(r))
	lines.Buffer(nil, maxLine)
	for d.section != "ENDATA" && lines.Scan() {
		if d.line++; d.line%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err := d.take(lines.Text()); err != nil {
			return nil, &Error{d.line, err}
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, &Error{d.line + 1, fmt.Errorf("the line is longer than %d bytes", maxLine)}
	case err != nil:
		return nil, err
	case d.section != "ENDATA":
		return nil, &Error{d.line, errors.New("the file ends without ENDATA; is it truncated?")}
	}
	return d.finish(), nil
}

var (
	sections = []string{"NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
	// foreign are the sections of some dialects.
	foreign = []string{"SOS", "SETS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "INDICATORS", "LAZYCONS", "USERCUTS", "GENCONS", "PWLOBJ"}
)

func (d *reader) take(line string) error {
	words := strings.Fields(line)
	if len(words) == 0 || line[0] == '*' {
		return nil
	}
	// In free format a line of data may start in the first column too, even with the name of a section.
	keyword := strings.ToUpper(words[0])
	isHeader := line[0] != ' ' && line[0] != '\t' && (len(words) == 1 || d.section == "" || len(words) == 2 && !slices.Contains(sections[4:], keyword))
	switch {
	case isHeader && slices.Contains(foreign, keyword):
		return fmt.Errorf("the section %s is not read: only linear rows, integers and bounds are", keyword)
	case isHeader && slices.Contains(sections, keyword):
		if d.section, words = keyword, words[1:]; len(words) == 0 || keyword == "NAME" {
			return nil
		}
	case d.section == "" || d.section == "NAME" || isHeader && len(words) == 1 && !strings.HasPrefix(d.section, "OBJ"):
		return fmt.Errorf("%.40q is not a section of MPS", words[0])
	}
	err := d.takeData(words)
	// Only the fixed format can have blanks in its names. It has no effect on a line that fails.
	if fields, ok := fixedFields(line); err != nil && ok && !slices.Equal(fields, words) && d.takeData(fields) == nil {
		return nil
	}
	return err
}

// fixedFields returns those that are not blank, if the line has nothing between them.
func fixedFields(line string) (fields []string, ok bool) {
	end := 0
	for _, span := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		if strings.TrimSpace(line[min(end, len(line)):min(span[0], len(line))]) != "" {
			return nil, false
		}
		if end = span[1]; span[0] < len(line) {
			fields = append(fields, strings.TrimSpace(line[span[0]:min(end, len(line))]))
		}
	}
	return slices.DeleteFunc(fields, func(f string) bool { return f == "" }), true
}

func (d *reader) takeData(fields []string) error {
	if at := slices.IndexFunc(fields, d.startsComment); at >= 2 {
		fields = fields[:at]
	}
	switch d.section {
	case "OBJSENSE":
		sense := strings.ToUpper(fields[0])
		if d.Maximizes = strings.HasPrefix(sense, "MAX"); len(fields) != 1 || !d.Maximizes && !strings.HasPrefix(sense, "MIN") {
			return fmt.Errorf("the sense is %.40q: give MIN or MAX", strings.Join(fields, " "))
		}
		return nil
	case "OBJNAME":
		d.objective = strings.Join(fields, " ")
		return nil
	case "ROWS":
		return d.takeRow(fields)
	case "COLUMNS":
		return d.takeColumn(fields)
	case "BOUNDS":
		return d.takeBound(fields)
	}
	return d.takeSides(fields)
}

func (d *reader) startsComment(field string) bool {
	if field[0] != '$' {
		return false
	}
	_, isRow := d.rowOf[field]
	_, isColumn := d.column[field]
	return !isRow && !isColumn
}

// number takes Fortran's exponents too. From [infinity] on, it is infinite.
func number(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		x, err = strconv.ParseFloat(strings.NewReplacer("D", "e", "d", "e").Replace(text), 64)
	}
	switch {
	case errors.Is(err, strconv.ErrSyntax) || math.IsNaN(x):
		return 0, fmt.Errorf("%.40q is not a number", text)
	case math.Abs(x) >= infinity:
		return x * math.Inf(1), nil
	}
	return x, nil
}

// isFirstSet reports whether a line belongs to the first set of its section.
func (d *reader) isFirstSet(name string) bool {
	first, known := d.sets[d.section]
	if !known {
		first, d.sets[d.section] = name, name
	}
	if warning := fmt.Sprintf("of the sets in %s, only the first, %.40q, is used", d.section, first); name != first && !slices.Contains(d.Warnings, warning) {
		d.Warnings = append(d.Warnings, warning)
	}
	return name == first
}
