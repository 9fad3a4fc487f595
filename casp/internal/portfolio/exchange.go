package portfolio

import (
	"slices"
	"sync"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// An exchange passes short nogoods among kernels that were loaded alike.
type exchange struct {
	mutex sync.Mutex
	// ring has the latest nogoods; a kernel that falls behind misses some.
	ring [ringSize]sharedNogood
	next int
}

type sharedNogood struct {
	facts      [maxSharedSize]kernel.Fact
	size, glue int
	author     *kernel.Solver
	line       proof.ID
}

const ringSize = 1 << 12

func (e *exchange) connect(r *search.Searcher) {
	r.S.OnLearn = func(lits []kernel.Lit, glue int) { e.export(r, lits, glue) }
	read := 0
	var fresh []sharedNogood
	r.AtRoot = func() {
		fresh, read = e.since(read, r.S, fresh[:0])
		for i := 0; i < len(fresh) && !r.S.Refuted(); i++ {
			r.S.AddNogood(fresh[i].facts[:fresh[i].size], fresh[i].glue, fresh[i].line)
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

// since appends the nogoods of others from a position on, and returns the next.
func (e *exchange) since(position int, reader *kernel.Solver, nogoods []sharedNogood) ([]sharedNogood, int) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	for i := max(position, e.next-ringSize); i < e.next; i++ {
		if nogood := &e.ring[i%ringSize]; nogood.author != reader {
			nogoods = append(nogoods, *nogood)
		}
	}
	return nogoods, e.next
}
