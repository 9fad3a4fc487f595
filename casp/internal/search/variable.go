package search

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/model"
)

// pickVariable chooses among candidates, of which the first is open.
func pickVariable(r *Searcher, choice model.VariableChoice, candidates []candidate) *candidate {
	if choice == model.InputOrder {
		return &candidates[0]
	}
	r.S.Spend(int64(len(candidates)))
	var best *candidate
	var bestRank rank
	for i := range candidates {
		c := &candidates[i]
		if c.isFixed(r.S) {
			continue
		}
		if own := c.rank(r, choice); best == nil || own.before(bestRank) {
			best, bestRank = c, own
		}
		if choice == model.FirstFail && c.members == nil && bestRank.first == sizeRank(2) {
			break
		}
	}
	return best
}

// A rank is less for a better candidate. The float breaks ties.
type rank struct {
	first  int64
	second float64
}

func (a rank) before(b rank) bool {
	return a.first < b.first || a.first == b.first && a.second < b.second
}

// sizeRank keeps the order of sizes up to 2^63+1.
func sizeRank(size uint64) int64 { return int64(size - 2) }

func (c *candidate) rank(r *Searcher, choice model.VariableChoice) rank {
	s := r.S
	switch choice {
	case model.FirstFail:
		return rank{first: sizeRank(c.size(s))}
	case model.AntiFirstFail:
		return rank{first: -sizeRank(c.size(s))}
	case model.Occurrence:
		return rank{second: -c.degree}
	case model.MostConstrained:
		return rank{sizeRank(c.size(s)), -c.degree}
	case model.DomWDeg:
		return rank{second: float64(c.size(s)) / c.weight}
	case model.MaxRegret:
		return rank{second: -float64(uint64(c.nth(s, min(1, c.size(s)-1)) - c.nth(s, 0)))}
	case model.Impact:
		if c.tries == 0 {
			return rank{second: math.Inf(-1)}
		}
		return rank{second: -c.impact}
	case model.RandomOrder:
		return rank{first: r.Rand.Int64()}
	}
	switch lo, hi := c.bounds(s); choice {
	case model.Smallest:
		return rank{first: lo}
	case model.Largest:
		return rank{first: -hi}
	case model.SmallestLargest:
		return rank{first: hi}
	default:
		return rank{first: -lo}
	}
}

func (c *candidate) isFixed(s *kernel.Solver) bool {
	return c.IsFixed() && !slices.ContainsFunc(c.members, func(m member) bool { return s.IsOpen(m.has) })
}

// size returns the number of values of an integer, or the open members of a set.
func (c *candidate) size(s *kernel.Solver) (size uint64) {
	switch {
	case c.IsBoolean && c.IsFixed():
		return 1
	case c.IsBoolean:
		return 2
	case c.members == nil:
		return s.Size(c.View)
	}
	for _, m := range c.members {
		if s.IsOpen(m.has) {
			size++
		}
	}
	return size
}

func (c *candidate) bounds(s *kernel.Solver) (lo, hi int64) {
	if c.members == nil {
		return c.Bounds()
	}
	return c.nth(s, 0), c.nth(s, c.size(s)-1)
}

// nth returns a value of an open candidate by its rank, counted from 0.
func (c *candidate) nth(s *kernel.Solver, n uint64) int64 {
	switch {
	case c.members != nil:
		return c.nthMember(s, n).value
	case c.IsBoolean && n == 0:
		return c.Low
	case c.IsBoolean:
		return c.High
	}
	x := c.View
	if s.Size(x)-1 == uint64(s.High(x.Var)-s.Low(x.Var)) {
		return x.At(s.Low(x.Var) + int64(n))
	}
	d := s.Domain(x.Var)
	for ; n > uint64(d[0].Hi-d[0].Lo); d = d[1:] {
		n -= uint64(d[0].Hi-d[0].Lo) + 1
	}
	return x.At(d[0].Lo + int64(n))
}

func (c *candidate) nthMember(s *kernel.Solver, n uint64) member {
	for _, m := range c.members {
		if s.IsOpen(m.has) {
			if n == 0 {
				return m
			}
			n--
		}
	}
	panic("search: a set has too few open members")
}
