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

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/grounder"
	"github.com/clingcon-go/clingcon-go/model"
)

// A script serves the Control of a main script that runs in the grounder. After the
// grounder has ended a step, a call of solve is these requests:
//
//	solve WANTS CLEANUP KEY VALUE...  WANTS is "models" or "result"; the rest are changes to the configuration
//	begun                   replied to once the call has printed its heading
//	next PASSED PART...     replied to with the next models and those parts of each, or with the result
//	stop PASSED             replied to with the result
//	pass PASSED             the script is done with so many more of the models that it was given
//	show, extend SYMBOL...  print the model now; add to it
//	shown, unshown, true, values, consequences  ask for a part of the model
//	close                   no more is asked of this call
//
// Apart from these, main starts the script, cleanup has the grounder forget false atoms,
// and cancel stops a search at any time. There is no reply to solve, pass, show, close and cancel.
type script struct {
	*session
	// drives is set once a main script has started.
	drives atomic.Bool
	// requests has those of a call, of which few in a row have no reply.
	requests chan grounder.Request
	// caughtUp is told when the models of a pass or a show are printed, and ended is closed once none will be.
	caughtUp chan struct{}
	ended    <-chan struct{}
	cancel   atomic.Pointer[context.CancelFunc]
	accu     tally
}

func newScript(s *session, ended <-chan struct{}) *script {
	return &script{session: s, requests: make(chan grounder.Request, 8), caughtUp: make(chan struct{}, 1), ended: ended}
}

// receive runs beside the reader and the solver. What the script prints next waits for it.
func (s *script) receive(r grounder.Request) {
	switch r.Verb {
	case "main":
		s.drives.Store(true)
		var given []string
		for flag, value := range s.Given {
			given = append(given, strings.ReplaceAll(flag, "-", "_"), value)
		}
		r.Reply(given...)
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
			r.Refuse(errOutOfTurn)
			return
		}
		if r.Verb == "pass" || r.Verb == "show" {
			select {
			case <-s.caughtUp:
			case <-s.ended:
			}
		}
	}
}

var errOutOfTurn = errors.New("a request is out of turn")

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
	batch
}

// serve solves the step that a script has ended.
func (s *script) serve(ctx context.Context, run *grounder.Run, step aspif.Step) error {
	c := &scriptedCall{call: s.newCall(step), script: s, grounder: run}
	if !c.await(ctx, "solve") {
		return c.failure
	}
	opening := c.waiting.Fields
	if len(opening) < 2 {
		return errOutOfTurn
	}
	if err := s.configure(opening[2:]); err != nil {
		return err
	}
	if err := c.start(); err != nil {
		return err
	}
	c.before = s.solver.Statistics()
	if opening[1] == "cleanup" {
		s.history.forgets.Store(true)
	}
	if opening[0] == "models" {
		c.onModel = func() bool { return c.offer(ctx) }
	}
	err := c.follow(ctx)
	if err := c.finish(ctx, cmp.Or(err, c.failure)); err != nil {
		return err
	}
	if c.waiting.Reply(c.describeResult()...); c.onModel != nil {
		c.await(ctx, "close")
	}
	return c.failure
}

// follow searches for as long as the script lives and wants it.
func (c *scriptedCall) follow(ctx context.Context) error {
	searching, cancel := context.WithCancel(ctx)
	defer cancel()
	c.script.cancel.Store(&cancel)
	if !c.await(ctx, "next", "stop") || c.waiting.Verb == "stop" {
		return nil
	}
	defer context.AfterFunc(c.grounder.Lifetime(), cancel)()
	if c.onModel != nil && c.query.Mode == casp.All && c.Enumeration == EachModel {
		return c.enumerate(searching)
	}
	return c.search(searching)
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
			// A last request that needs no reply may still be waiting.
			if len(c.script.requests) == 0 {
				c.failure = cmp.Or(c.grounder.Wait(), errors.New("the script ended during a call of solve"))
			}
		case <-ctx.Done():
			c.failure = ctx.Err()
		}
	}
	return false
}

func (c *scriptedCall) answer(r grounder.Request) {
	switch {
	case r.Verb == "begun":
	case c.current.Values == nil:
		r.Refuse(errors.New("there is no model to read"))
		return
	case r.Verb == "show":
		c.announce()
		c.failure = c.out.Flush()
		c.script.caughtUp <- struct{}{}
		return
	case r.Verb == "extend":
		c.extension = append(c.extension, r.Fields...)
	default:
		if text, isPart := c.part(r.Verb); isPart {
			r.Reply(text)
		} else {
			r.Refuse(errOutOfTurn)
		}
		return
	}
	r.Reply()
}

// part returns one of the current model, as words that each end with a zero byte.
func (c *scriptedCall) part(name string) (text string, isPart bool) {
	var words []string
	switch name {
	case "shown", "unshown":
		words = c.shown(name == "shown")
	case "true":
		words = []string{c.numbers(c.holds, false)}
	case "consequences":
		sure, open := c.consequences()
		words = []string{c.numbers(sure, true), c.numbers(open, true)}
	case "values":
		for _, v := range c.step.Variables {
			if c.estimate == nil {
				words = append(words, v.Name, strconv.FormatInt(c.current.Values.Value(v.X), 10))
			}
		}
	default:
		return "", false
	}
	return strings.Join(append(words, ""), "\x00"), true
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
	lower := last.lower
	if last.provenOptimal() {
		lower = last.costs
	}
	return []string{
		"result", resultNames[last.result()], strconv.FormatBool(last.exhausted), strconv.FormatBool(conflicting),
		core, joinCosts(last.costs, " "), joinCosts(lower, " "), c.describeStatistics(),
	}
}
