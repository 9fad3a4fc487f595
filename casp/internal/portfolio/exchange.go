package portfolio

import (
	"slices"
	"sync"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// An exchange passes short nogoods, and what holds at the root, among kernels that were loaded alike.
type exchange struct {
	mutex sync.Mutex
	// ring has the latest nogoods; a kernel that falls behind misses some.
	ring [ringSize]sharedNogood
	next int
	root kernel.Root
}

type sharedNogood struct {
	facts      [maxSharedSize]kernel.Fact
	size, glue int
	author     *kernel.Solver
	line       proof.ID
}

// Longer nogoods, and those of more glue, prune less than they cost to watch.
const ringSize, maxSharedSize, maxSharedGlue = 1 << 12, 8, 3

func (e *exchange) connect(r *search.Searcher) {
	// A kernel works for rootRest times as long as it takes to compare roots.
	const rootRest = 50
	r.S.OnLearn = func(lits []kernel.Lit, glue int) { e.export(r, lits, glue) }
	next, rootDue := e.reader(r), int64(0)
	r.AtRoot = func() {
		if now := r.S.Ticks(); now >= rootDue {
			e.mutex.Lock()
			r.S.MergeRoot(&e.root, r.Booleans, r.Integers)
			e.mutex.Unlock()
			rootDue = now + rootRest*(r.S.Ticks()-now)
		}
		for _, n := range next() {
			if !r.S.Refuted() {
				r.S.AddNogood(n.facts[:n.size], n.glue, n.line)
			}
		}
	}
}

// listen lets a kernel that admits worse solutions than the others use their nogoods, wherever it asks as much as they do.
func (e *exchange) listen(r *search.Searcher) {
	next := e.reader(r)
	r.Overhear = func(cutoff kernel.Fact) {
		for _, n := range next() {
			if !r.S.Refuted() {
				r.S.AddNogood(append(n.facts[:n.size:n.size], cutoff), n.glue+1, n.line)
			}
		}
	}
}

func (e *exchange) export(r *search.Searcher, lits []kernel.Lit, glue int) {
	if len(lits) > maxSharedSize || glue > maxSharedGlue {
		return
	}
	nogood := sharedNogood{size: len(lits), glue: glue, author: r.S}
	for i, l := range lits {
		nogood.facts[i] = r.S.FactOf(l.Not())
	}
	// What a kernel made after loading means nothing to the others.
	if slices.ContainsFunc(nogood.facts[:len(lits)], func(f kernel.Fact) bool {
		x, _, isBound := f.Bound()
		return isBound && x.Index() >= r.Integers || !isBound && f.Lit().Index() >= r.Booleans
	}) {
		return
	}
	nogood.line = r.S.ShareNogood()
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.ring[e.next%ringSize] = nogood
	e.next++
}

// reader returns a function that gives the nogoods of others since its last call.
func (e *exchange) reader(r *search.Searcher) func() []sharedNogood {
	var fresh []sharedNogood
	read := 0
	return func() []sharedNogood {
		e.mutex.Lock()
		defer e.mutex.Unlock()
		for fresh, read = fresh[:0], max(read, e.next-ringSize); read < e.next; read++ {
			if nogood := &e.ring[read%ringSize]; nogood.author != r.S {
				fresh = append(fresh, *nogood)
			}
		}
		return fresh
	}
}
