package kernel

import (
	"iter"
	"slices"
)

// A watch is kept under the literal whose truth falsifies one of a clause.
type watch struct {
	// blocker is another literal of the clause; if it is true, the clause is not read.
	blocker Lit
	// ref is the clause or, for a short one, its last literal.
	ref clauseRef
}

// A shortClause has up to three literals, and False for the rest. It lives in the
// watches of all of them, which never move, and has no place in the arena.
type shortClause [3]Lit

// A watchSpan is the list of one literal. Its first so many watches are short.
type watchSpan struct{ start, short, len, cap uint32 }

// watchLists keeps all watches in one pointer-free pool.
type watchLists struct {
	spans []watchSpan
	pool  []watch
	// waiting has the short clauses that were posted since the last propagation.
	// Counting them first spares a large model the growing of each list.
	waiting []shortClause
	// fetched keeps the compiler from dropping reads that are only for the cache.
	fetched Lit
}

func (w *watchLists) addPair() { w.spans = append(roomFor(w.spans, 2), watchSpan{}, watchSpan{}) }

func (w *watchLists) push(l Lit, item watch) {
	sp := &w.spans[l]
	if sp.len == sp.cap {
		w.relocate(sp)
	}
	w.pool[sp.start+sp.len] = item
	sp.len++
}

// relocate moves a full list to the end of the pool, with twice the room.
func (w *watchLists) relocate(sp *watchSpan) {
	start, room := len(w.pool), max(2, 2*int(sp.cap))
	w.pool = roomFor(w.pool, room)[:start+room]
	copy(w.pool[start:], w.pool[sp.start:sp.start+sp.len])
	sp.start, sp.cap = uint32(start), uint32(room)
}

func (w *watchLists) watchLong(ref clauseRef, a, b Lit) {
	w.push(a.Not(), watch{b, ref})
	w.push(b.Not(), watch{a, ref})
}

func (w *watchLists) watchShort(c shortClause) {
	w.pushShort(c[0].Not(), c[1], c[2])
	w.pushShort(c[1].Not(), c[0], c[2])
	if c[2] != False {
		w.pushShort(c[2].Not(), c[0], c[1])
	}
}

func (w *watchLists) pushShort(l, a, b Lit) {
	w.push(l, watch{})
	sp := &w.spans[l]
	list := w.pool[sp.start:]
	list[sp.len-1], list[sp.short] = list[sp.short], watch{a, clauseRef(b)}
	sp.short++
}

// admitWaiting watches the waiting clauses, the binary ones first, as those give
// the shorter reasons.
func (w *watchLists) admitWaiting() {
	if len(w.waiting) == 0 {
		return
	}
	if 8*len(w.waiting) > len(w.pool)+len(w.spans) {
		w.pack()
	}
	for _, binary := range [...]bool{true, false} {
		for _, c := range w.waiting {
			if binary == (c[2] == False) {
				w.watchShort(c)
			}
		}
	}
	w.waiting = nil
}

// pack rebuilds the pool with the lists in order, and room for the waiting clauses.
func (w *watchLists) pack() {
	for i := range w.spans {
		sp := &w.spans[i]
		sp.cap = sp.len + (sp.len-sp.short+1)/2
	}
	for _, c := range w.waiting {
		for _, l := range c {
			if l != False {
				w.spans[l.Not()].cap++
			}
		}
	}
	var next uint32
	for _, sp := range w.spans {
		next += sp.cap
	}
	pool := make([]watch, next, 2*int(next))
	next = 0
	for i := range w.spans {
		sp := &w.spans[i]
		copy(pool[next:], w.pool[sp.start:sp.start+sp.len])
		sp.start, next = next, next+sp.cap
	}
	w.pool = pool
}

// packIfSparse packs the pool if most of it is unused.
func (w *watchLists) packIfSparse() {
	const sparse, small = 4, 1 << 16
	used := 0
	for _, sp := range w.spans {
		used += int(sp.len)
	}
	if len(w.pool) > sparse*used+small {
		w.pack()
	}
}

// unwatchFrom drops from the list of l the clauses from an offset on.
func (w *watchLists) unwatchFrom(l Lit, from clauseRef) {
	sp := &w.spans[l]
	kept := slices.DeleteFunc(w.pool[sp.start+sp.short:sp.start+sp.len], func(item watch) bool { return item.ref >= from })
	sp.len = sp.short + uint32(len(kept))
}

// dropSatisfied drops the short clauses that hold. It is for the root, after propagation.
func (w *watchLists) dropSatisfied(value []truth) {
	for l := range w.spans {
		sp := &w.spans[l]
		list := w.pool[sp.start : sp.start+sp.len]
		kept := len(slices.DeleteFunc(list[:sp.short], func(item watch) bool {
			return value[l] == isFalse || value[item.blocker] == isTrue || value[item.ref] == isTrue
		}))
		sp.short, sp.len = uint32(kept), uint32(kept+copy(list[kept:], list[sp.short:]))
	}
}

// Implications yields the open literals that one short clause makes l imply. It is
// for the root, and misses the clauses that were added since the last propagation.
func (s *Poster) Implications(l Lit) iter.Seq[Lit] {
	return func(yield func(Lit) bool) {
		sp := s.watches.spans[l]
		for _, w := range s.watches.pool[sp.start : sp.start+sp.short] {
			unit, other := w.blocker, Lit(w.ref)
			if s.IsFalse(unit) {
				unit, other = other, unit
			}
			if s.IsOpen(unit) && s.IsFalse(other) && !yield(unit) {
				return
			}
		}
	}
}

// fetchBatch is how many lists are fetched at once: enough to keep the memory busy,
// and few to waste at a conflict.
const fetchBatch = 32

// fetch brings the lists of the literals into the cache. Go has no prefetch, but
// with no branch between these reads the processor waits for them all at once.
func (w *watchLists) fetch(lits []Lit) {
	spans, pool, sum := w.spans, w.pool, Lit(0)
	for _, l := range lits {
		if start := int(spans[l].start); start < len(pool) {
			sum += pool[start].blocker
		}
	}
	w.fetched = sum
}

// visitShort assigns what the short clauses imply, now that l is true.
func (s *Solver) visitShort(l Lit, watches []watch) bool {
	value := s.value
	for _, w := range watches {
		unit, other := w.blocker, Lit(w.ref)
		// The sum is negative just if one is false and neither is true.
		if value[unit]+value[other] >= 0 {
			continue
		}
		if value[other] != isFalse {
			unit, other = other, unit
		}
		why := impliedByBoth(l, other.Not())
		switch {
		case value[unit] == isFalse:
			return s.clashOnLit(unit, why)
		case s.traits[unit]&namesBound != 0:
			s.assign(unit, why)
		default:
			s.record(unit, why)
			s.enqueue(unit)
		}
	}
	return true
}

// visitLong restores the watches of the clauses in which the negation of the true
// literal l is watched, and assigns what they imply.
func (s *Solver) visitLong(l Lit) bool {
	value, arena, falsified, own := s.value, s.arena, l.Not(), &s.watches.spans[l]
	ws := s.watches.pool[own.start+own.short : own.start+own.len]
	kept, ticks := 0, len(ws)/2
	for i := 0; i < len(ws); i++ {
		w := ws[i]
		ws[kept] = w
		kept++
		if value[w.blocker] == isTrue {
			continue
		}
		ticks += 3
		clause := arena[w.ref:]
		lits := clause[headerWords : headerWords+int(clause[sizeWord])]
		unit := lits[0] ^ lits[1] ^ falsified
		ws[kept-1].blocker = unit
		if value[unit] == isTrue {
			continue
		}
		lits[0], lits[1] = unit, falsified
		if k := unfalsified(lits, int(clause[cursorWord]), value); k > 0 {
			clause[cursorWord] = Lit(k)
			other := lits[k]
			if value[other] == isTrue {
				// Cheaper than moving the watch, and as good until it is undone with l.
				ws[kept-1].blocker = other
				continue
			}
			lits[1], lits[k] = other, falsified
			kept--
			sp := &s.watches.spans[other.Not()]
			if sp.len == sp.cap {
				s.watches.relocate(sp)
				ws = s.watches.pool[own.start+own.short : own.start+own.len]
			}
			s.watches.pool[sp.start+sp.len] = watch{unit, w.ref}
			sp.len++
			continue
		}
		ticks += len(lits) / 4
		why := makeReason(byClause, 0, int32(w.ref))
		if value[unit] == isFalse {
			own.len = own.short + uint32(kept+copy(ws[kept:], ws[i+1:]))
			s.stats.Ticks += int64(ticks)
			s.useClause(w.ref)
			return s.clashOnLit(unit, why)
		}
		s.assign(unit, why)
	}
	own.len = own.short + uint32(kept)
	s.stats.Ticks += int64(ticks)
	return true
}

// unfalsified returns the index of an unwatched literal that is not false, or 0.
// It goes round from where it last ended, which keeps long clauses cheap
// (Gent, "Optimal Implementation of Watched Literals", 2013).
func unfalsified(lits []Lit, cursor int, value []truth) int {
	for k := cursor; k < len(lits); k++ {
		if value[lits[k]] != isFalse {
			return k
		}
	}
	for k := 2; k < cursor; k++ {
		if value[lits[k]] != isFalse {
			return k
		}
	}
	return 0
}
