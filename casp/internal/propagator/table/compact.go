package table

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/graph"
)

// literalValues is the greatest number of values for which the widest column
// gets literals. With more it is likely a cost, and only its bounds matter.
const literalValues = 64

// compact keeps the possible rows as a bit set, and removes the values that have
// none (Demeulenaere and others, "Compact-Table", 2016).
type compact struct {
	s       *kernel.Pruner
	columns []compactColumn
	// alive has a bit for each row, and union is scratch space as long.
	alive []kernel.Counter
	union []uint64
	// cost is the column that has no literals, and costs its values, by which
	// the rows are sorted. Without one it is 0 in each row.
	cost  kernel.View
	costs []int64
	// first and last are the outermost rows that may be alive.
	first, last kernel.Counter
	// stamp changes with each explanation; suspects is scratch space for one.
	stamp    uint64
	suspects []int32
}

type compactColumn struct {
	column
	entries []entry
	// live starts with the entries that have not been removed, lives of them.
	live  []int32
	lives kernel.Counter
	// losses is negative while there are removals that the rows have yet to follow.
	losses kernel.Counter
	// fixedAt is the entry whose literal was true, or -1, within an explanation,
	// and namedAt the stamp of the one that last named that literal.
	fixedAt int32
	namedAt uint64
}

// An entry is a value of a column.
type entry struct {
	lit kernel.Lit
	// residue is the index of the mask that last had a living row.
	residue int32
	masks   []mask
	// namedAt is the stamp of the explanation that last named its removal.
	namedAt uint64
}

// A mask is the rows with a value, within one word of the bit set.
type mask struct {
	word int32
	rows uint64
}

func postCompact(s *kernel.Poster, columns []column) {
	rows := len(columns[0].cells)
	p := &compact{
		s: &s.Pruner, union: make([]uint64, (rows+63)/64), cost: kernel.Const(0), costs: make([]int64, rows),
		first: s.NewCounter(0), last: s.NewCounter(int64(rows - 1)),
	}
	for word := range p.union {
		p.alive = append(p.alive, s.NewCounter(int64(^uint64(0)>>max(0, 64*word+64-rows))))
	}
	slices.SortStableFunc(columns, func(a, b column) int { return cmp.Compare(len(b.values), len(a.values)) })
	if len(columns[0].values) > literalValues && len(columns) > 2 {
		p.sortByCost(columns)
		columns = columns[1:]
	}
	id := s.Register(p, kernel.Moderate, 0)
	s.OnBounds(p.cost, id)
	for _, c := range columns {
		own := compactColumn{column: c, lives: s.NewCounter(int64(len(c.values))), losses: s.NewAlarm(-1, 0, id)}
		own.entries, own.live = make([]entry, len(c.values)), make([]int32, len(c.values))
		for value, l := range c.literals(s) {
			own.entries[value].lit, own.live[value] = l, int32(value)
			s.DrainOnTrue(own.losses, l.Not(), 1)
		}
		own.fillMasks()
		p.columns = append(p.columns, own)
	}
}

// fillMasks counts the masks first, so that they take one block of memory.
func (c *compactColumn) fillMasks() {
	counts, nextWord, total := make([]int32, len(c.entries)), make([]int32, len(c.entries)), 0
	for row, value := range c.cells {
		if word := int32(row / 64); word >= nextWord[value] {
			counts[value], nextWord[value], total = counts[value]+1, word+1, total+1
		}
	}
	block := make([]mask, total)
	for value, count := range counts {
		c.entries[value].masks, block = block[:0:count], block[count:]
	}
	for row, value := range c.cells {
		e, word := &c.entries[value], int32(row/64)
		if len(e.masks) == 0 || e.masks[len(e.masks)-1].word != word {
			e.masks = append(e.masks, mask{word: word})
		}
		e.masks[len(e.masks)-1].rows |= 1 << (row % 64)
	}
}

// sortByCost makes the first column the cost.
func (p *compact) sortByCost(columns []column) {
	cost := columns[0]
	byValue := graph.NewLists(len(cost.values), func(add func(value, row int32)) {
		for row, value := range cost.cells {
			add(value, int32(row))
		}
	})
	order := make([]int32, 0, len(cost.cells))
	for value := range int32(len(cost.values)) {
		order = append(order, byValue.Of(value)...)
	}
	for i, c := range columns {
		columns[i].cells = make([]int32, len(order))
		for row, was := range order {
			columns[i].cells[row] = c.cells[was]
		}
	}
	p.cost = cost.x
	for row, value := range columns[0].cells {
		p.costs[row] = cost.values[value]
	}
}

func (p *compact) word(i int32) uint64 { return uint64(p.s.Count(p.alive[i])) }

// keep intersects a word with rows, and reports whether that changed it.
func (p *compact) keep(i int32, rows uint64) bool {
	old := p.word(i)
	if old&^rows != 0 {
		p.s.SetCount(p.alive[i], int64(old&rows))
	}
	return old&^rows != 0
}

// Propagate implements kernel.Propagator.
func (p *compact) Propagate() bool {
	s := p.s
	// A column whose own removals are the only news keeps all its supports.
	changed, only := p.dropByCost(), -1
	for i := range p.columns {
		if !p.dropRemoved(&p.columns[i]) {
			continue
		}
		if only = -1; !changed {
			only = i
		}
		changed = true
	}
	first, last, some := p.outermost()
	if !some {
		return s.SetTrue(kernel.False, s.Lazy(noRows))
	}
	if !s.SetLower(p.cost, p.costs[first], s.Lazy(leastCost)) || !s.SetUpper(p.cost, p.costs[last], s.Lazy(greatestCost)) {
		return false
	}
	for i := 0; changed && i < len(p.columns); i++ {
		if i != only && !p.removeUnsupported(i) {
			return false
		}
	}
	return true
}

// rowsFrom returns the first row that costs at least v.
func (p *compact) rowsFrom(v int64) int32 {
	row, _ := slices.BinarySearch(p.costs, v)
	return int32(row)
}

func (p *compact) dropByCost() (changed bool) {
	s := p.s
	first, last := int32(s.Count(p.first)), int32(s.Count(p.last))
	if p.costs[first] < s.Lower(p.cost) {
		changed = p.dropRows(first, p.rowsFrom(s.Lower(p.cost)))
	}
	if p.costs[last] > s.Upper(p.cost) {
		changed = p.dropRows(p.rowsFrom(s.Upper(p.cost)+1), last+1) || changed
	}
	return changed
}

// dropRows kills the rows from lo up to, but not at, hi.
func (p *compact) dropRows(lo, hi int32) (changed bool) {
	for word := lo / 64; word*64 < hi; word++ {
		from, below := ^uint64(0)<<max(0, lo-word*64), ^uint64(0)>>max(0, word*64+64-hi)
		changed = p.keep(word, ^(from&below)) || changed
	}
	return changed
}

// dropRemoved kills the rows of the values that are newly false.
func (p *compact) dropRemoved(c *compactColumn) (changed bool) {
	s := p.s
	if s.Count(c.losses) == 0 {
		return false
	}
	s.SetCount(c.losses, 0)
	before := int(s.Count(c.lives))
	lives := before
	for i := before - 1; i >= 0; i-- {
		if s.IsFalse(c.entries[c.live[i]].lit) {
			lives--
			c.live[i], c.live[lives] = c.live[lives], c.live[i]
		}
	}
	s.Spend(int64(before))
	if lives == before {
		return false
	}
	s.SetCount(c.lives, int64(lives))
	if before-lives <= lives {
		for _, value := range c.live[lives:before] {
			s.Spend(int64(len(c.entries[value].masks)))
			for _, m := range c.entries[value].masks {
				changed = p.keep(m.word, ^m.rows) || changed
			}
		}
		return changed
	}
	clear(p.union)
	for _, value := range c.live[:lives] {
		s.Spend(int64(len(c.entries[value].masks)))
		for _, m := range c.entries[value].masks {
			p.union[m.word] |= m.rows
		}
	}
	s.Spend(int64(len(p.union)))
	for word := int32(s.Count(p.first) / 64); word <= int32(s.Count(p.last)/64); word++ {
		changed = p.keep(word, p.union[word]) || changed
	}
	return changed
}

// outermost returns the first and the last living row.
func (p *compact) outermost() (first, last int, some bool) {
	s := p.s
	lo, hi := int32(s.Count(p.first)/64), int32(s.Count(p.last)/64)
	for ; p.word(lo) == 0; lo++ {
		if lo == hi {
			return 0, 0, false
		}
	}
	for p.word(hi) == 0 {
		hi--
	}
	first, last = 64*int(lo)+bits.TrailingZeros64(p.word(lo)), 64*int(hi)+bits.Len64(p.word(hi))-1
	s.SetCount(p.first, int64(first))
	s.SetCount(p.last, int64(last))
	return first, last, true
}

func (p *compact) removeUnsupported(index int) bool {
	s, c := p.s, &p.columns[index]
	lives := int(s.Count(c.lives))
	for i := lives - 1; i >= 0; i-- {
		value := c.live[i]
		if e := &c.entries[value]; !p.supported(e) {
			if !s.SetTrue(e.lit.Not(), s.Lazy(value*int32(len(p.columns))+int32(index))) {
				return false
			}
			lives--
			c.live[i], c.live[lives] = c.live[lives], c.live[i]
		}
	}
	s.SetCount(c.lives, int64(lives))
	return true
}

func (p *compact) supported(e *entry) bool {
	p.s.Spend(1)
	if m := &e.masks[e.residue]; p.word(m.word)&m.rows != 0 {
		return true
	}
	p.s.Spend(int64(len(e.masks) / 2))
	for i, m := range e.masks {
		if p.word(m.word)&m.rows != 0 {
			e.residue = int32(i)
			return true
		}
	}
	return false
}
