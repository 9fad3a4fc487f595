package aspsolve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/grounder"
	"github.com/clingcon-go/clingcon-go/model"
)

// A script serves the Control of a main script that runs in the grounder. A
// call of solve is these requests:
//
//	configure KEY VALUE...  the changes to the configuration; then the grounder ends the step
//	solve WANTS CLEANUP     WANTS is "models" or "result"
//	next, stop              replied to with the next model, or with the result
//	show, extend SYMBOL...  print the model now; add to it
//	shown, unshown, true, values  ask for a part of the model
//	close                   no more is asked of this call
//
// Apart from these, main starts the script, cleanup has the grounder forget false
// atoms, and cancel stops a search at any time.
type script struct {
	*session
	// drives is set once a main script has started.
	drives atomic.Bool
	// requests has those of a call. The script waits for each reply, so there is at most one.
	requests chan grounder.Request
	cancel   atomic.Pointer[context.CancelFunc]
	// changes are those of the latest configure request.
	changes atomic.Pointer[[]string]
}

func newScript(s *session) *script {
	return &script{session: s, requests: make(chan grounder.Request, 1)}
}

// receive runs beside the reader and the solver.
func (s *script) receive(r grounder.Request) {
	switch r.Verb {
	case "main":
		s.drives.Store(true)
		var given []string
		for flag, value := range s.Given {
			given = append(given, strings.ReplaceAll(flag, "-", "_"), value)
		}
		r.Reply(given...)
	case "configure":
		s.changes.Store(&r.Fields)
		r.Reply()
	case "cleanup":
		s.history.forgets.Store(true)
		r.Reply()
	case "cancel":
		if cancel := s.cancel.Load(); cancel != nil {
			(*cancel)()
		}
	default:
		select {
		case s.requests <- r:
		default:
			r.Refuse(errors.New("a request is out of turn"))
		}
	}
}

// queryFlags can change without a new solver.
var queryFlags = []string{"models", "opt-mode", "opt-stop", "enum-mode", "project", "solve-limit"}

func (s *script) configure(changes []string) error {
	for pair := range slices.Chunk(changes, 2) {
		flag, value := strings.ReplaceAll(pair[0], "_", "-"), pair[len(pair)-1]
		if err := s.Configure(flag, value); err != nil {
			return fmt.Errorf("the script's configuration: %w", err)
		}
		if !slices.Contains(queryFlags, flag) {
			s.solver = nil
		}
	}
	return nil
}

// A scriptedCall is a call that a script follows.
type scriptedCall struct {
	*call
	script   *script
	grounder *grounder.Run
	// waiting is the request that the next model or the result answers.
	waiting grounder.Request
	// before is the solver's work in earlier calls.
	before casp.Statistics
	// failure is why the script can no longer be heard.
	failure error
}

// serve solves the step that a script has ended.
func (s *script) serve(ctx context.Context, run *grounder.Run, step aspif.Step) error {
	c := &scriptedCall{call: s.newCall(step), script: s, grounder: run}
	if !c.await(ctx, "solve") {
		return c.failure
	}
	opening := c.waiting
	if err := s.configure(*cmp.Or(s.changes.Swap(nil), new([]string))); err != nil {
		return err
	}
	if err := c.start(); err != nil {
		return err
	}
	c.before = s.solver.Statistics()
	if slices.Contains(opening.Fields, "cleanup") {
		s.history.forgets.Store(true)
	}
	if slices.Contains(opening.Fields, "models") {
		c.onModel = func() bool { return c.offer(ctx) }
	}
	err := c.follow(ctx, opening)
	if err := c.finish(ctx, cmp.Or(err, c.failure)); err != nil {
		return err
	}
	if c.waiting.Reply(c.describeResult()...); c.await(ctx, "close") {
		c.waiting.Reply()
	}
	return c.failure
}

// follow searches for as long as the script lives and wants it.
func (c *scriptedCall) follow(ctx context.Context, opening grounder.Request) error {
	searching, cancel := context.WithCancel(ctx)
	defer cancel()
	c.script.cancel.Store(&cancel)
	go func() {
		select {
		case <-c.grounder.Ended():
			cancel()
		case <-searching.Done():
		}
	}()
	if opening.Reply(); !c.await(ctx, "next", "stop") || c.waiting.Verb == "stop" {
		return nil
	}
	return c.search(searching)
}

// offer hands the current model to the script, and reports whether it wants another.
func (c *scriptedCall) offer(ctx context.Context) bool {
	kind := "StableModel"
	if c.estimate != nil {
		kind = c.summary.last.consequenceName() + "Consequences"
	}
	var priorities []int64
	for _, objective := range c.model.Objectives {
		if c.summary.last.hasCosts && !slices.Contains(priorities, int64(objective.Priority)) {
			priorities = append(priorities, int64(objective.Priority))
		}
	}
	slices.Sort(priorities)
	slices.Reverse(priorities)
	c.waiting.Reply("model", strconv.FormatInt(c.number, 10), strconv.FormatBool(c.current.Optimal), kind,
		joinCosts(c.summary.last.costs, " "), joinCosts(priorities, " "))
	return c.await(ctx, "next", "stop") && c.waiting.Verb == "next"
}

// await answers questions about the model until a request has one of the verbs.
// It reports false if none will come.
func (c *scriptedCall) await(ctx context.Context, verbs ...string) bool {
	for c.failure == nil {
		select {
		case r := <-c.script.requests:
			if slices.Contains(verbs, r.Verb) {
				c.waiting = r
				return true
			}
			c.answer(r)
		case <-c.grounder.Ended():
			c.failure = cmp.Or(c.grounder.Wait(), errors.New("the script ended during a call of solve"))
		case <-ctx.Done():
			c.failure = ctx.Err()
		}
	}
	return false
}

func (c *scriptedCall) answer(r grounder.Request) {
	if c.current.Values == nil {
		r.Refuse(errors.New("there is no model to read"))
		return
	}
	var fields []string
	switch r.Verb {
	case "show":
		c.announce()
		c.failure = c.out.Flush()
	case "extend":
		c.extension = append(c.extension, r.Fields...)
	case "shown", "unshown":
		fields = c.shown(r.Verb == "shown")
	case "true":
		fields = []string{c.numbers(c.holds, false)}
	case "values":
		for _, v := range c.step.Variables {
			if c.estimate == nil {
				fields = append(fields, v.Name, strconv.FormatInt(c.current.Values.Value(v.X), 10))
			}
		}
	default:
		r.Refuse(errors.New("a request is out of turn"))
		return
	}
	r.Reply(fields...)
}

// numbers lists the grounder's literals that pass a test.
func (c *scriptedCall) numbers(test func(model.Lit) bool, withNegative bool) string {
	var text []byte
	for number, l := range c.reader.Atoms() {
		if test(l) {
			text = append(strconv.AppendInt(text, int64(number), 10), ' ')
		}
		if withNegative && test(l.Not()) {
			text = append(strconv.AppendInt(text, -int64(number), 10), ' ')
		}
	}
	return string(text)
}

// describeResult ends with the statistics, as pairs of a path and a value.
func (c *scriptedCall) describeResult() []string {
	last, core := c.summary.last, ""
	if len(c.result.Core) > 0 {
		blamed := map[model.Lit]bool{}
		for _, l := range c.result.Core {
			blamed[l] = true
		}
		core = c.numbers(func(l model.Lit) bool { return blamed[l] }, true)
	}
	conflicting := last.result() == unsatisfiable && core == "" && c.query.Bound == nil
	fields := []string{
		"result", resultNames[last.result()], strconv.FormatBool(last.exhausted), strconv.FormatBool(conflicting),
		core, joinCosts(last.costs, " "),
	}
	if last.provenOptimal() {
		last.optimal = max(last.optimal, 1)
	}
	work := c.solver.Statistics()
	for path, value := range map[string]float64{
		"summary.call":              float64(c.summary.calls - 1),
		"summary.result":            float64(last.result()),
		"summary.exhausted":         map[bool]float64{true: 1}[last.exhausted],
		"summary.models.enumerated": float64(last.models),
		"summary.models.optimal":    float64(last.optimal),
		"summary.times.total":       time.Since(c.started).Seconds(),
		"summary.times.solve":       time.Since(c.begun).Seconds(),
		"summary.times.cpu":         cpuTime().Seconds(),
		"solving.solvers.choices":   float64(work.Decisions - c.before.Decisions),
		"solving.solvers.conflicts": float64(work.Conflicts - c.before.Conflicts),
		"solving.solvers.restarts":  float64(work.Restarts - c.before.Restarts),
		"problem.lp.atoms":          float64(len(c.model.Atoms)),
		"problem.lp.rules":          float64(len(c.model.Rules)),
		"problem.generator.vars":    float64(work.Booleans),
	} {
		fields = append(fields, path, strconv.FormatFloat(value, 'f', -1, 64))
	}
	return fields
}
