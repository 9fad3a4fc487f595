package aspsolve

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/clingcon-go/clingcon-go/casp"
)

// After eagerAfter models of an enumeration, the search runs ahead of the script, which gets up to
// longestBatch in one reply. They have at most batchValues values, which bounds the memory.
const eagerAfter, longestBatch, batchValues = 100, 512, 1 << 20

// A batch is the models that a script is given at once. They are counted and printed only as it passes them.
type batch struct {
	// ahead has those after the current one, and isTold tells that the script has the current one.
	ahead  []casp.Solution
	isTold bool
	// passed counts those that the script is known to be done with, after which pending is due.
	passed  int
	pending string
}

// enumerate is [call.search] for a script that sees each model.
func (c *scriptedCall) enumerate(ctx context.Context) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	size := min(longestBatch, 1+batchValues/len(c.model.Domains))
	found, ended := make(chan casp.Solution, size), make(chan struct{})
	var count int64
	c.result, err = c.solver.Solve(ctx, c.query, func(s casp.Solution) bool {
		if count++; count <= eagerAfter {
			return c.report(s)
		}
		if count == eagerAfter+1 {
			go func() {
				defer close(ended)
				defer cancel()
				c.handOn(found)
			}()
		}
		s.Values = slices.Clone(s.Values)
		select {
		case found <- s:
			return count != c.limit
		case <-ended:
			return false
		}
	})
	if close(found); count > eagerAfter {
		<-ended
		c.result.Exhausted = c.result.Exhausted && !c.dismissed
	}
	return err
}

// handOn reports the models that are found, as many at a time as are ready.
func (c *scriptedCall) handOn(found <-chan casp.Solution) {
	for s := range found {
		for range len(found) {
			c.ahead = append(c.ahead, <-found)
		}
		for ; c.report(s) && len(c.ahead) > 0; c.isTold = true {
			s, c.ahead = c.ahead[0], c.ahead[1:]
		}
		if c.isTold = false; c.dismissed || len(c.ahead) > 0 {
			c.dismissed = true
			return
		}
	}
}

// offer hands the current model to the script, and reports whether it wants another.
func (c *scriptedCall) offer(ctx context.Context) bool {
	if !c.isTold {
		c.waiting.Reply(c.describeModels()...)
	}
	for c.passed == 0 {
		switch pending := c.pending; pending {
		case "next", "stop":
			c.pending, c.isQuiet = "", false
			return pending == "next"
		case "pass":
			c.failure = cmp.Or(c.failure, c.out.Flush())
			c.script.caughtUp <- struct{}{}
		}
		if c.pending = ""; !c.await(ctx, "next", "stop", "pass") {
			return false
		}
		if c.pending = c.waiting.Verb; len(c.waiting.Fields) > 0 {
			c.passed, _ = strconv.Atoi(c.waiting.Fields[0])
		}
		c.passed = min(max(c.passed, 0), len(c.ahead))
	}
	c.passed, c.isQuiet = c.passed-1, true
	return true
}

// describeModels has a heading, and then the costs and the wanted parts of each.
func (c *scriptedCall) describeModels() []string {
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
	fields := []string{"models", strconv.FormatInt(c.number, 10), strconv.FormatBool(c.current.Optimal), kind, joinCosts(priorities, " ")}
	current := c.current
	for _, c.current = range append([]casp.Solution{current}, c.ahead...) {
		fields = append(fields, joinCosts(c.current.Costs[:len(priorities)], " "))
		for _, name := range c.waiting.Fields[min(1, len(c.waiting.Fields)):] {
			text, _ := c.part(name)
			fields = append(fields, text)
		}
	}
	c.current = current
	return fields
}
