package sat

import (
	"cmp"
	"slices"
)

// learn asserts the first-UIP clause of a conflict.
func (s *Solver) learn(conflict *clause) {
	if s.refuted = len(s.levels) == 0; s.refuted {
		return
	}
	s.resolve(conflict)
	lits := s.lemma[:1]
	for _, l := range s.lemma[1:] {
		if !s.follows(l, 0) {
			lits = append(lits, l)
		}
	}
	for _, l := range s.marked {
		s.variables[l>>1].seen = false
	}
	s.order.decay()
	if len(lits) == 1 {
		s.backtrack(0)
		s.assign(lits[0], nil)
		return
	}
	slices.SortFunc(lits[1:], func(a, b Lit) int { return cmp.Compare(s.level(b), s.level(a)) })
	c := &clause{lits: slices.Clone(lits)}
	for i, l := range lits[1:] {
		if s.level(l) != s.level(lits[i]) {
			c.glue++
		}
	}
	s.backtrack(s.level(lits[1]))
	s.watch(c)
	s.learned = append(s.learned, c)
	s.assign(lits[0], c)
}

func (s *Solver) level(l Lit) int { return int(s.variables[l>>1].level) }

func (s *Solver) mark(l Lit) {
	s.variables[l>>1].seen = true
	s.marked = append(s.marked, l)
}

// resolve leaves in lemma a clause whose first literal is its only one of the last level.
func (s *Solver) resolve(conflict *clause) {
	s.lemma, s.marked = append(s.lemma[:0], 0), s.marked[:0]
	for causes, open, at := conflict.lits, 0, len(s.trail); ; {
		for _, l := range causes {
			if s.variables[l>>1].seen || s.level(l) == 0 {
				continue
			}
			s.mark(l)
			if s.order.bump(int32(l >> 1)); s.level(l) == len(s.levels) {
				open++
			} else {
				s.lemma = append(s.lemma, l)
			}
		}
		at--
		for !s.variables[s.trail[at]>>1].seen {
			at--
		}
		if open--; open == 0 {
			s.lemma[0] = s.trail[at].Not()
			return
		}
		causes = s.variables[s.trail[at]>>1].reason.lits[1:]
	}
}

// follows reports whether the marked literals imply that l is false, within a few steps.
func (s *Solver) follows(l Lit, depth int) bool {
	const deepest = 4
	reason := s.variables[l>>1].reason
	if reason == nil || depth > deepest {
		return false
	}
	for _, cause := range reason.lits[1:] {
		if !s.variables[cause>>1].seen && s.level(cause) > 0 {
			if !s.follows(cause, depth+1) {
				return false
			}
			s.mark(cause)
		}
	}
	return true
}

// reduce stops watching the worse half of the learned clauses. One that is a
// reason lives on as such.
func (s *Solver) reduce() {
	slices.Reverse(s.learned)
	slices.SortStableFunc(s.learned, func(a, b *clause) int { return cmp.Compare(a.glue, b.glue) })
	half := len(s.learned) / 2
	for _, c := range s.learned[half:] {
		c.deleted = true
	}
	s.learned = slices.Delete(s.learned, half, len(s.learned))
	for l, watches := range s.watches {
		s.watches[l] = slices.DeleteFunc(watches, func(w watch) bool { return w.clause.deleted })
	}
}

// An order is a heap of variables, with the one most active in conflicts first.
type order struct {
	activity []float64
	heap     []int32
	// place has each variable's index in the heap, or -1.
	place     []int32
	increment float64
}

func (o *order) add() {
	o.activity, o.place, o.increment = append(o.activity, 0), append(o.place, -1), 1
	o.offer(int32(len(o.place) - 1))
}

func (o *order) offer(v int32) {
	if o.place[v] < 0 {
		o.heap = append(o.heap, v)
		o.raise(v, int32(len(o.heap)-1))
	}
}

func (o *order) put(v, at int32) { o.heap[at], o.place[v] = v, at }

func (o *order) raise(v, at int32) {
	for ; at > 0 && o.activity[v] > o.activity[o.heap[(at-1)/2]]; at = (at - 1) / 2 {
		o.put(o.heap[(at-1)/2], at)
	}
	o.put(v, at)
}

// pop moves the gap that the first leaves down to a leaf, and fills it with the last.
func (o *order) pop() (first int32, ok bool) {
	if len(o.heap) == 0 {
		return 0, false
	}
	first, last, gap := o.heap[0], int32(len(o.heap)-1), int32(0)
	for child := int32(1); child < last; gap, child = child, 2*child+1 {
		if child+1 < last && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		o.put(o.heap[child], gap)
	}
	o.raise(o.heap[last], gap)
	o.heap, o.place[first] = o.heap[:last], -1
	return first, true
}

func (o *order) bump(v int32) {
	if o.activity[v] += o.increment; o.place[v] >= 0 {
		o.raise(v, o.place[v])
	}
}

func (o *order) decay() {
	const factor, limit = 0.95, 1e100
	if o.increment /= factor; o.increment > limit {
		o.increment /= limit
		for v := range o.activity {
			o.activity[v] /= limit
		}
	}
}
