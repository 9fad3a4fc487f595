package portfolio

import (
	"slices"
	"sync/atomic"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Sign is the value that a variable is first tried at.
type Sign uint8

// The solver's own choice, true, false, or any.
const (
	OwnSign Sign = iota
	PositiveSign
	NegativeSign
	RandomSign
)

// An allowance is the conflicts and restarts that the kernels have left between them.
type allowance struct{ conflicts, restarts atomic.Int64 }

// Allow has the team stop after so many more conflicts or restarts, and sets
// [Settings.Ticks]. It is for the time between queries.
func (t *Team) Allow(conflicts, restarts, ticks int64) {
	t.allowance, t.settings.Ticks = new(allowance), float64(ticks)
	t.allowance.conflicts.Store(conflicts)
	t.allowance.restarts.Store(restarts)
}

// AllowAll undoes [Team.Allow].
func (t *Team) AllowAll() { t.allowance, t.settings.Ticks = nil, 0 }

// control applies to a kernel, at the root, what the user has asked of the search.
func (t *Team) control(m *member) {
	if t.settings.Sign != OwnSign {
		m.takeSigns(t.settings.Sign)
	}
	m.Advisers = slices.DeleteFunc(m.Advisers, func(a load.Adviser) bool { return a == m.meter || a == (dice{m, t.settings.Randomness}) })
	if t.allowance != nil {
		m.meter = &meter{t, m, m.S.Conflicts(), m.Restarts}
		m.Advisers = slices.Insert(m.Advisers, 0, load.Adviser(m.meter))
	}
	if t.settings.Randomness > 0 {
		m.Advisers = append(m.Advisers, dice{m, t.settings.Randomness})
	}
}

func (m *member) takeSigns(sign Sign) {
	// A random value of a wider domain would only be hard to read.
	const widest = 1 << 20
	for ; m.signed < len(m.Model.Domains); m.signed++ {
		x := m.Operand(model.Var(m.signed).View())
		switch lo, hi := x.Bounds(); {
		case lo == hi:
		case sign == RandomSign && uint64(hi-lo) <= widest:
			m.Suggest(x, lo+m.Rand.Int64N(hi-lo+1))
		case x.IsBoolean && sign == PositiveSign:
			m.Suggest(x, hi)
		case x.IsBoolean:
			m.Suggest(x, lo)
		}
	}
}

// A meter charges a kernel's work to the allowance before each decision.
type meter struct {
	team                *Team
	m                   *member
	conflicts, restarts int64
}

func (e *meter) Advise() (kernel.Fact, bool) {
	left, conflicts, restarts := e.team.allowance, e.m.S.Conflicts(), e.m.Restarts
	if min(left.conflicts.Add(e.conflicts-conflicts), left.restarts.Add(e.restarts-restarts)) <= 0 {
		e.team.stop.Store(true)
	}
	e.conflicts, e.restarts = conflicts, restarts
	return kernel.Fact{}, false
}

// dice take a share of the decisions, on a variable of the model and a half of
// its values that they draw.
type dice struct {
	m     *member
	share float64
}

func (d dice) Advise() (kernel.Fact, bool) {
	// Near a solution few variables are open, and to seek them would cost too much.
	const draws = 32
	random := d.m.Rand
	if random.Float64() >= d.share {
		return kernel.Fact{}, false
	}
	for range draws {
		x := d.m.Operand(model.Var(random.IntN(len(d.m.Model.Domains))).View())
		if lo, hi := x.Bounds(); lo < hi {
			half := x.Leq(lo + int64(uint64(hi-lo)/2))
			return [...]kernel.Fact{half, half.Not()}[random.IntN(2)], true
		}
	}
	return kernel.Fact{}, false
}
