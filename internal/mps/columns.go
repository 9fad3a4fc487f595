package mps

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A mark tells which bounds of a column the file gives.
type mark struct{ hasLower, hasAny bool }

func (d *reader) takeColumn(fields []string) error {
	if len(fields) == 3 && strings.EqualFold(fields[1], "'MARKER'") {
		if d.inIntegers = strings.EqualFold(fields[2], "'INTORG'"); !d.inIntegers && !strings.EqualFold(fields[2], "'INTEND'") {
			return fmt.Errorf("the marker %.40s is not read: only 'INTORG' and 'INTEND' are", fields[2])
		}
		return nil
	}
	pairs, err := d.pairs(fields[1:])
	if err != nil {
		return err
	}
	j, known := d.column[fields[0]]
	if known && j != len(d.Columns)-1 {
		return fmt.Errorf("the lines of the column %.40q are not together", fields[0])
	}
	if !known {
		j = d.addColumn(fields[0])
	}
	for _, p := range pairs {
		entries := p.row.Entries
		switch {
		case math.IsInf(p.value, 0):
			return fmt.Errorf("a coefficient must be below %g in size", infinity)
		case len(entries) > 0 && entries[len(entries)-1].Column == j:
			return fmt.Errorf("the column %.40q is in the row %.40q twice", fields[0], p.row.Name)
		case p.value != 0:
			p.row.Entries = append(p.row.Entries, Entry{j, p.value})
		}
	}
	return nil
}

func (d *reader) addColumn(name string) int {
	d.column[name] = len(d.Columns)
	d.Columns, d.marks = append(d.Columns, Column{Name: name, Hi: math.Inf(1), IsInteger: d.inIntegers}), append(d.marks, mark{})
	return len(d.Columns) - 1
}

var (
	boundsWithValue    = []string{"UP", "LO", "FX", "LI", "UI", "SC", "SI"}
	boundsWithoutValue = []string{"FR", "MI", "PL", "BV"}
)

// takeBound takes a kind, perhaps the name of a set, a column and perhaps a value.
func (d *reader) takeBound(fields []string) error {
	kind, set, value := strings.ToUpper(fields[0]), "", math.Inf(1)
	needsValue := slices.Contains(boundsWithValue, kind)
	if !needsValue && !slices.Contains(boundsWithoutValue, kind) {
		return fmt.Errorf("%.40q is no kind of bound", fields[0])
	}
	if fields = fields[1:]; len(fields) == 0 || len(fields) > 3 || needsValue && len(fields) == 1 {
		return errors.New("a bound needs a kind, a column and, unless it is FR, MI, PL or BV, a value")
	}
	// Some writers give every kind a value, and some leave out that of SC.
	last := fields[len(fields)-1]
	if _, isColumn := d.column[last]; len(fields) == 3 || len(fields) == 2 && (!isColumn || needsValue && kind[0] != 'S') {
		x, err := number(last)
		if err != nil && (needsValue || len(fields) == 3) {
			return err
		}
		if err == nil {
			value, fields = x, fields[:len(fields)-1]
		}
	}
	if len(fields) == 2 {
		set, fields = fields[0], fields[1:]
	}
	j, known := d.column[fields[0]]
	if !known {
		return fmt.Errorf("there is no column %.40q", fields[0])
	}
	if d.isFirstSet(set) {
		d.bound(kind, j, value)
	}
	return nil
}

func (d *reader) bound(kind string, j int, value float64) {
	c, m := &d.Columns[j], &d.marks[j]
	switch kind {
	case "UP", "UI", "SC", "SI":
		c.Hi, c.IsSemi = value, c.IsSemi || kind[0] == 'S'
	case "LO", "LI":
		c.Lo = value
	case "FX":
		c.Lo, c.Hi = value, value
	case "FR":
		c.Lo, c.Hi = math.Inf(-1), math.Inf(1)
	case "MI":
		c.Lo = math.Inf(-1)
	case "PL":
		c.Hi = math.Inf(1)
	case "BV":
		c.Lo, c.Hi = 0, 1
	}
	c.IsInteger = c.IsInteger || slices.Contains([]string{"UI", "LI", "SI", "BV"}, kind)
	m.hasAny, m.hasLower = true, m.hasLower || slices.Contains([]string{"LO", "LI", "FX", "FR", "MI", "BV"}, kind)
}

// finishColumns applies the two defaults that the format has from its first reader.
func (d *reader) finishColumns() {
	var freed []string
	for j, m := range d.marks {
		switch c := &d.Columns[j]; {
		case c.IsInteger && !m.hasAny:
			c.Hi = 1
		case c.Hi < 0 && !m.hasLower:
			c.Lo, freed = math.Inf(-1), append(freed, c.Name)
		}
	}
	if len(freed) > 0 {
		d.Warnings = append(d.Warnings, fmt.Sprintf(
			"a column with a negative upper bound and no lower one, such as %.40q, is taken to be unbounded below", freed[0]))
	}
}
