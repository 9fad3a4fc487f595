// Package omega refutes small systems of linear constraints over the integers,
// whatever the size of their values. It solves equations exactly, and projects
// inequalities by Fourier and Motzkin's method with rounding: the part of the
// Omega test that can only err towards "not refuted" (Pugh, "The Omega Test", 1991).
package omega

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// A Term is a coefficient times an unknown. Unknowns are numbered from 0.
type Term struct {
	Unknown int32
	Coef    int64
}

// A Relation compares a sum with a bound.
type Relation uint8

// The relations.
const (
	AtMost Relation = iota
	Equal
	NotEqual
)

// A Row says that the sum of Terms stands in Relation to Bound.
type Row struct {
	Terms    []Term
	Bound    int64
	Relation Relation
	// Premises are the caller's numbers for what it rests on, in rising order.
	Premises []int32
}

// A Verdict is the result of an attempt.
type Verdict struct {
	Refuted bool
	// Premises cannot all hold, if the system is refuted.
	Premises []int32
	// Ticks is the work done. If it passed the budget, more might have helped.
	Ticks int64
}

type system struct {
	Verdict
	rows     []Row
	unknowns int
}

// Refute tries to show that rows over so many unknowns have no solution. It uses them up.
func Refute(rows []Row, unknowns int, budget int64) Verdict {
	s := system{unknowns: unknowns}
	for _, r := range rows {
		s.add(Combine(1, sorted(r), 0, Row{}))
	}
	for s.tidy(); !s.Refuted && len(s.rows) > 0 && s.Ticks <= budget; s.tidy() {
		if at := s.easiestEquation(); at >= 0 {
			s.solve(at)
		} else {
			s.project(s.easiestUnknown(), budget)
		}
	}
	return s.Verdict
}

// add divides a row by the common divisor of its coefficients, and keeps it if it says anything.
func (s *system) add(r Row, fits bool) {
	s.Ticks += int64(8 + len(r.Terms) + len(r.Premises))
	var divisor int64
	for _, t := range r.Terms {
		divisor = exact.GCD(divisor, t.Coef)
	}
	switch {
	case !fits: // a system with fewer rows is only harder to refute
	case divisor == 0:
		if holds := [...]bool{AtMost: r.Bound >= 0, Equal: r.Bound == 0, NotEqual: r.Bound != 0}; !holds[r.Relation] {
			s.Refuted, s.Premises = true, r.Premises
		}
	case r.Relation != AtMost && r.Bound%divisor != 0:
		if r.Relation == Equal {
			s.Refuted, s.Premises = true, r.Premises
		}
	default:
		for i := range r.Terms {
			r.Terms[i].Coef /= divisor
		}
		r.Bound = exact.FloorDiv(r.Bound, divisor)
		s.rows = append(s.rows, r)
	}
}

// tidy keeps the tightest of the inequalities over one sum, and makes an
// equation of two that meet.
func (s *system) tidy() {
	places := make(map[string]int, len(s.rows))
	var text []byte
	key := func(r Row, sign int64) []byte {
		text = text[:0]
		for _, t := range r.Terms {
			text = binary.AppendVarint(binary.AppendVarint(text, int64(t.Unknown)), sign*t.Coef)
		}
		return text
	}
	kept := s.rows[:0]
	for _, r := range s.rows {
		s.Ticks += int64(24 + 2*len(r.Terms))
		if r.Relation != AtMost {
			kept = append(kept, r)
			continue
		}
		if at, known := places[string(key(r, -1))]; known {
			if other := &kept[at]; other.Relation == AtMost && other.Bound == -r.Bound {
				other.Relation, other.Premises = Equal, union(other.Premises, r.Premises)
				continue
			}
		}
		switch at, known := places[string(key(r, 1))]; {
		case !known || kept[at].Relation == Equal:
			places[string(text)], kept = len(kept), append(kept, r)
		case r.Bound < kept[at].Bound:
			kept[at] = r
		}
	}
	s.rows = kept
}

// easiestEquation returns the index of the shortest, or -1.
func (s *system) easiestEquation() int {
	best := -1
	for i, r := range s.rows {
		if r.Relation == Equal && (best < 0 || len(r.Terms) < len(s.rows[best].Terms)) {
			best = i
		}
	}
	return best
}

// solve eliminates an unknown by an equation. If none has a unit coefficient, it
// changes unknowns so that the coefficients shrink, as in Euclid's algorithm.
func (s *system) solve(at int) {
	equation := s.rows[at]
	least := slices.MinFunc(equation.Terms, func(a, b Term) int { return cmp.Compare(exact.Abs(a.Coef), exact.Abs(b.Coef)) })
	if exact.Abs(least.Coef) > 1 {
		// The new unknown is this one plus multiples of the others, which takes no premise.
		definition := Row{Relation: Equal}
		for _, t := range equation.Terms {
			definition.Terms = append(definition.Terms, Term{t.Unknown, t.Coef / least.Coef})
		}
		definition.Terms = append(definition.Terms, Term{int32(s.unknowns), -1})
		s.unknowns++
		equation, least.Coef = definition, 1
	}
	rows := s.rows
	s.rows = nil
	for _, r := range rows {
		if coef := r.coef(least.Unknown); coef == 0 {
			s.rows = append(s.rows, r)
		} else {
			s.add(Combine(1, r, -coef*least.Coef, equation))
		}
	}
}

// easiestUnknown returns the one whose projection adds the fewest rows. It
// prefers unit coefficients, with which projection loses nothing.
func (s *system) easiestUnknown() int32 {
	type use struct {
		rows   [2]int
		scaled [2]bool
	}
	uses := make([]use, s.unknowns)
	s.Ticks += int64(s.unknowns)
	for _, r := range s.rows {
		for _, t := range r.Terms {
			u, side := &uses[t.Unknown], uint64(t.Coef)>>63
			u.rows[side]++
			u.scaled[side] = u.scaled[side] || exact.Abs(t.Coef) > 1
		}
	}
	best, least := 0, math.MaxInt
	for unknown, u := range uses {
		growth := u.rows[0]*u.rows[1] - u.rows[0] - u.rows[1]
		if u.scaled[0] && u.scaled[1] {
			growth += len(s.rows)
		}
		if u.rows != [2]int{} && growth < least {
			best, least = unknown, growth
		}
	}
	return int32(best)
}

// project replaces the inequalities over an unknown by their sums without it.
func (s *system) project(unknown int32, budget int64) {
	var uppers, lowers []Row
	s.rows = slices.DeleteFunc(s.rows, func(r Row) bool {
		coef := r.coef(unknown)
		if coef > 0 && r.Relation == AtMost {
			uppers = append(uppers, r)
		} else if coef < 0 && r.Relation == AtMost {
			lowers = append(lowers, r)
		}
		return coef != 0
	})
	for _, upper := range uppers {
		for i := 0; i < len(lowers) && s.Ticks <= budget && !s.Refuted; i++ {
			a, b := -lowers[i].coef(unknown), upper.coef(unknown)
			divisor := exact.GCD(a, b)
			s.add(Combine(a/divisor, upper, b/divisor, lowers[i]))
		}
	}
}
