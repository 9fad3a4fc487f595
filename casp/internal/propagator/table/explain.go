package table

import (
	"math"
	"math/bits"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// A payload is one of these, or else tells a value and its column.
const (
	noRows int32 = -1 - iota
	leastCost
	greatestCost
)

// Explain implements kernel.Explainer. It gives a cause for the death of each row
// that would have prevented the step, and lets one cause serve many rows.
func (p *compact) Explain(s kernel.Explanation, payload int32) {
	p.stamp++
	p.suspects = p.suspects[:0]
	for i := range p.columns {
		p.findFixed(s, &p.columns[i])
	}
	lo, hi := int32(0), int32(len(p.costs))
	switch payload {
	case noRows:
	case leastCost:
		hi = p.rowsFrom(s.Needed(p.cost))
	case greatestCost:
		lo = p.rowsFrom(1 - s.Needed(p.cost.Neg()))
	default:
		hi = 0
		c := &p.columns[int(payload)%len(p.columns)]
		for _, m := range c.entries[int(payload)/len(p.columns)].masks {
			for rows := m.rows; rows != 0; rows &= rows - 1 {
				p.suspects = append(p.suspects, 64*m.word+int32(bits.TrailingZeros64(rows)))
			}
		}
	}
	for row := lo; row < hi; row++ {
		p.suspects = append(p.suspects, row)
	}
	p.becauseDead(s, p.suspects)
}

func (p *compact) findFixed(s kernel.Explanation, c *compactColumn) {
	c.fixedAt = -1
	if s.IsFixed(c.x) {
		if value, found := slices.BinarySearch(c.values, s.Lower(c.x)); found && s.WasTrue(c.entries[value].lit) {
			c.fixedAt = int32(value)
		}
	}
}

// becauseDead names bounds of the cost only for the rows that the literals it
// names anyway leave alive.
func (p *compact) becauseDead(s kernel.Explanation, rows []int32) {
	s.Spend(int64(len(rows) * len(p.columns) / 2))
	least, greatest := s.LowerThen(p.cost), s.UpperThen(p.cost)
	for _, row := range rows {
		if cost := p.costs[row]; least <= cost && cost <= greatest && !p.isExplained(row) {
			p.becauseRemoved(s, row)
		}
	}
	below, above := int64(math.MinInt64), int64(math.MaxInt64)
	for _, row := range rows {
		if cost := p.costs[row]; cost < least && cost > below && !p.isExplained(row) {
			below = cost
		} else if cost > greatest && cost < above && !p.isExplained(row) {
			above = cost
		}
	}
	s.BecauseLower(p.cost, below+1)
	s.BecauseUpper(p.cost, above-1)
}

func (p *compact) isExplained(row int32) bool {
	for i := range p.columns {
		c := &p.columns[i]
		if value := c.cells[row]; c.namedAt == p.stamp && value != c.fixedAt || c.entries[value].namedAt == p.stamp {
			return true
		}
	}
	return false
}

// becauseRemoved names the value of the row that went at the lowest level, or
// the value that its column was fixed to, which serves more rows.
func (p *compact) becauseRemoved(s kernel.Explanation, row int32) {
	var oldest *compactColumn
	level := math.MaxInt
	for i := range p.columns {
		c := &p.columns[i]
		if removed := c.entries[c.cells[row]].lit.Not(); s.WasTrue(removed) && s.LevelOf(removed) < level {
			oldest, level = c, s.LevelOf(removed)
		}
	}
	e := &oldest.entries[oldest.cells[row]]
	if oldest.fixedAt >= 0 && !s.IsGiven(e.lit) {
		oldest.namedAt = p.stamp
		s.Because(oldest.entries[oldest.fixedAt].lit)
		return
	}
	e.namedAt = p.stamp
	s.Because(e.lit.Not())
}
