// Package portfolio answers queries with a team of kernels. It shares each
// thread's time among tactics by what pays off, and lets kernels learn from one
// another.
package portfolio

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// DefaultStep is the [Settings.Step] that measures best. Shorter turns react sooner to what pays, and lose more to restarts.
const DefaultStep = 100

// Settings configure a team.
type Settings struct {
	Load load.Settings
	// Program, unless nil, has the rows over floats that go with the model.
	Program *mixed.Program
	// Proof, unless nil, is written to, and has a line for each constraint.
	Proof *proof.Writer
	Lines []proof.ID
	// Presolve is that of subproblems.
	Presolve presolve.Options
	Threads  int
	Seed     uint64
	// Free lets the search depart from the model's branchings.
	Free bool
	// Tactics, unless nil, names the only ones to run. LeadTactics, unless nil,
	// takes its place on the first thread while that minimises.
	Tactics, LeadTactics []string
	// Lasting keeps the kernels fit for later queries about a model that grows.
	Lasting bool
	Probing bool
	// KeepsSymmetries spares the solutions that an audit knows.
	KeepsSymmetries bool
	Sign            Sign
	// Randomness is the share of decisions that are random.
	Randomness float64
	// Step is the number of conflicts in a short turn of a tactic.
	Step int64
	// OnLoad, unless nil, sees each kernel once it is built.
	OnLoad func(*load.Loader)
	// Ticks, unless 0, is the budget of each thread.
	Ticks  float64
	Tuning share.Parameters
}

// A Team is the kernels that work on one model.
type Team struct {
	model     *model.Model
	structure *structure.Structure
	settings  Settings
	stop      atomic.Bool
	exchange  exchange
	// allowance, unless nil, limits the present query.
	allowance *allowance
	habit     habit

	// mutex guards the list of members, the counts of each, and the yields.
	mutex   sync.Mutex
	members map[seat]*member
	yields  map[string]Yield
}

// A seat names a kernel by its thread and its room there.
type seat struct {
	thread int
	room   room
}

var lead = seat{}

// hasTwin reports whether an earlier thread does the same work. If none does,
// the kernel keeps the model's own order of variables, which is often a good one.
func (s seat) hasTwin() bool { return s.thread > 1 || s.thread == 1 && s.room == home }

type member struct {
	*search.Searcher
	failedLiterals int64
	// signed counts the variables that have been given their sign.
	signed int
	meter  *meter
	counts Counts
}

func (t *Team) memberAt(at seat) *member {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.members[at]
}

// New returns a team for the valid model m.
func New(m *model.Model, settings Settings) *Team {
	known := structure.Of(m)
	known.Program, known.Proof, known.Lines = settings.Program, settings.Proof, settings.Lines
	return &Team{model: m, structure: known, settings: settings, members: map[seat]*member{}, yields: map[string]Yield{}}
}

// recruit returns the kernel of a seat, at the root and with all of the model loaded.
func (t *Team) recruit(ctx context.Context, at seat, isolated bool) (*member, error) {
	t.mutex.Lock()
	m, known := t.members[at]
	if !known {
		seed := t.settings.Seed*1_000_003 + uint64(at.thread*int(rooms)+int(at.room))
		m = &member{Searcher: search.New(load.New(t.structure, t.settings.Load), seed)}
		m.S.StopOn(&t.stop)
		t.members[at] = m
	}
	t.mutex.Unlock()
	if known && !t.settings.Lasting {
		m.S.Backtrack(0)
		return m, nil
	}
	if err := m.Load(ctx); err != nil {
		t.mutex.Lock()
		delete(t.members, at)
		t.mutex.Unlock()
		return nil, err
	}
	if t.settings.OnLoad != nil {
		t.settings.OnLoad(m.Loader)
	}
	const probingTicks = 5_000_000
	if t.settings.Probing && !known && at.room == home {
		m.failedLiterals = m.Probe(probingTicks)
	}
	t.control(m)
	m.TakeHints()
	if !known && (at.hasTwin() || t.settings.Seed != 0) {
		m.Perturb()
	}
	if !t.settings.Lasting && isolated {
		t.exchange.listen(m.Searcher)
	} else if !t.settings.Lasting {
		t.exchange.connect(m.Searcher)
	}
	t.publish(m)
	return m, nil
}

// Pursue works on a goal, from the solution best if that is not nil, until the
// returned board is settled, the observer has had enough or ctx ends.
func (t *Team) Pursue(ctx context.Context, goal tactic.Goal, best *tactic.Incumbent, observer tactic.Observer) (*tactic.Board, error) {
	defer t.watch(ctx)()
	// A kernel that is being loaded must not hold up the end.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stage := newStage(t, tactic.NewBoard(goal, &t.settings.Tuning, t.model.Levels(), best, observer, &t.stop))
	errs := make([]error, max(t.settings.Threads, 1))
	work := func(thread int) {
		defer cancel()
		defer t.stop.Store(true)
		defer Recover(&errs[thread])
		l := lane{stage: stage, ctx: ctx, thread: thread}
		if err := l.run(); err != nil && ctx.Err() == nil {
			errs[thread] = err
		}
	}
	var threads sync.WaitGroup
	for i := 1; i < len(errs); i++ {
		threads.Go(func() { work(i) })
	}
	work(0) // to wake another thread takes longer than a short query does
	threads.Wait()
	t.habit.last = cmp.Or(stage.board.Best(), t.habit.last)
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	return stage.board, nil
}

// Floats returns those of the solution that a walk or [Team.Steer] is reporting, and whether its cost can fall for ever.
func (t *Team) Floats() (values []float64, isUnbounded bool) {
	if floats := t.members[lead].Floats; floats != nil {
		return floats.Values, floats.IsUnbounded
	}
	return nil, false
}

// Stop ends the work on the present goal.
func (t *Team) Stop() { t.stop.Store(true) }

// watch stops the kernels when ctx ends, until the returned function is called.
func (t *Team) watch(ctx context.Context) (release func()) {
	t.stop.Store(ctx.Err() != nil)
	stopped := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		t.stop.Store(true)
		close(stopped)
	})
	return func() {
		if !cancel() {
			<-stopped
		}
	}
}

// A Fault is a panic within the solver.
type Fault struct {
	Cause string
	Stack []byte
}

func (f *Fault) Error() string { return "solver fault, please report it: " + f.Cause }

// Recover turns a panic into a [Fault]. It must be deferred.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = &Fault{fmt.Sprint(cause), debug.Stack()}
	}
}
