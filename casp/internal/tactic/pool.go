package tactic

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Pool keeps a few good solutions that are far apart. It is safe for concurrent use.
type Pool struct {
	mutex   sync.Mutex
	members []pooled
}

type pooled struct {
	values model.Assignment
	cost   int64
}

const poolSize = 6

// Add offers a solution, which must not change afterwards. In a full pool it takes
// the place of the most alike of those that are no better, so that one family of
// solutions cannot crowd out the rest.
func (p *Pool) Add(values model.Assignment, cost int64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if slices.ContainsFunc(p.members, func(m pooled) bool { return m.cost == cost && slices.Equal(m.values, values) }) {
		return
	}
	if len(p.members) < poolSize {
		p.members = append(p.members, pooled{values, cost})
		return
	}
	nearest, least := -1, len(values)+1
	for i, m := range p.members {
		if d := distance(m.values, values); m.cost >= cost && d < least {
			nearest, least = i, d
		}
	}
	if nearest >= 0 {
		p.members[nearest] = pooled{values, cost}
	}
}

func distance(a, b model.Assignment) (differences int) {
	for v := range a {
		if a[v] != b[v] {
			differences++
		}
	}
	return differences
}

// Draw returns the better of two members, or nil if there is none.
func (p *Pool) Draw(random *rand.Rand) model.Assignment {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.members) == 0 {
		return nil
	}
	a, b := p.members[random.IntN(len(p.members))], p.members[random.IntN(len(p.members))]
	if b.cost < a.cost {
		return b.values
	}
	return a.values
}
