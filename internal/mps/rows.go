package mps

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// A pendingRow is one whose bounds follow from its kind, its right-hand side and its range.
type pendingRow struct {
	Row
	kind        byte
	side, width float64
	hasRange    bool
}

func (d *reader) takeRow(fields []string) error {
	if len(fields) != 2 || len(fields[0]) != 1 || !strings.ContainsAny(fields[0], "NELGnelg") {
		return errors.New("a row needs a kind (N, E, L or G) and a name")
	}
	if _, known := d.rowOf[fields[1]]; known {
		return fmt.Errorf("the row %.40q is declared twice", fields[1])
	}
	r := pendingRow{Row: Row{Name: fields[1], Line: d.line}, kind: strings.ToUpper(fields[0])[0]}
	if r.kind == 'N' && d.objective == "" {
		d.objective = r.Name
	}
	d.rowOf[r.Name], d.rows = len(d.rows), append(d.rows, r)
	return nil
}

type pair struct {
	row   *pendingRow
	value float64
}

// pairs reads rows and their values.
func (d *reader) pairs(fields []string) (pairs []pair, err error) {
	if len(fields) == 0 || len(fields)%2 != 0 {
		return nil, fmt.Errorf("a line of %s needs a name, and then rows that each have a value", d.section)
	}
	for ; len(fields) > 0; fields = fields[2:] {
		i, known := d.rowOf[fields[0]]
		if !known {
			return nil, fmt.Errorf("there is no row %.40q", fields[0])
		}
		value, err := number(fields[1])
		if err != nil {
			return nil, err
		}
		pairs = append(pairs, pair{&d.rows[i], value})
	}
	return pairs, nil
}

// takeSides takes a line of RHS or RANGES, whose set may have no name.
func (d *reader) takeSides(fields []string) error {
	set := ""
	if len(fields)%2 == 1 {
		set, fields = fields[0], fields[1:]
	}
	pairs, err := d.pairs(fields)
	if err != nil || !d.isFirstSet(set) {
		return err
	}
	for _, p := range pairs {
		switch {
		case d.section == "RANGES":
			p.row.width, p.row.hasRange = p.value, true
		case p.row.Name == d.objective && math.IsInf(p.value, 0):
			return errors.New("the objective's constant is infinite")
		default:
			p.row.side = p.value
		}
	}
	return nil
}

func (r *pendingRow) bounds() (lo, hi float64) {
	width := math.Inf(1)
	if r.hasRange {
		width = math.Abs(r.width)
	}
	below := r.kind == 'L' || r.kind == 'E' && r.width < 0
	switch {
	case r.kind == 'E' && !r.hasRange:
		return r.side, r.side
	case below && math.IsInf(width, 0):
		return -width, r.side
	case below:
		return r.side - width, r.side
	case math.IsInf(width, 0):
		return r.side, width
	}
	return r.side, r.side + width
}

func (d *reader) finish() *Program {
	for i := range d.rows {
		switch r := &d.rows[i]; {
		case r.Name == d.objective && r.kind == 'N':
			d.Costs, d.Constant = r.Entries, 0-r.side
		case r.kind != 'N':
			r.Lo, r.Hi = r.bounds()
			d.Rows = append(d.Rows, r.Row)
		}
	}
	d.finishColumns()
	return &d.Program
}
