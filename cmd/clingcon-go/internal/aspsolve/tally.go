package aspsolve

import (
	"strconv"
	"time"
)

// A tally is the statistics of scripts that add up over calls.
type tally struct {
	models, optimal, choices, conflicts, restarts int64
}

// describeStatistics returns those of a call that has ended, as words: a path, a value, and so on.
func (c *scriptedCall) describeStatistics() string {
	last, work, all := c.summary.last, c.solver.Statistics(), &c.script.accu
	if last.provenOptimal() {
		last.optimal = max(last.optimal, 1)
	}
	own := tally{last.models, last.optimal, work.Decisions - c.before.Decisions, work.Conflicts - c.before.Conflicts, work.Restarts - c.before.Restarts}
	*all = tally{all.models + own.models, all.optimal + own.optimal, all.choices + own.choices, all.conflicts + own.conflicts, all.restarts + own.restarts}
	text := make([]byte, 0, 1024)
	count := func(group, name string, value int64) {
		text = append(strconv.AppendInt(append(append(append(text, group...), name...), ' '), value, 10), ' ')
	}
	seconds := func(path string, d time.Duration) {
		count(path, "", d.Microseconds())
		text = append(text[:len(text)-1], "e-6 "...)
	}
	for _, part := range [...]struct {
		models, solvers string
		tally
	}{{"summary.models.", "solving.solvers.", own}, {"accu.models.", "accu.solving.solvers.", *all}} {
		count(part.models, "enumerated", part.tally.models)
		count(part.models, "optimal", part.optimal)
		count(part.solvers, "choices", part.choices)
		count(part.solvers, "conflicts", part.conflicts)
		count(part.solvers, "restarts", part.restarts)
	}
	var exhausted int64
	if last.exhausted {
		exhausted = 1
	}
	count("summary.", "call", c.summary.calls-1)
	count("summary.", "result", int64(last.result()))
	count("summary.", "exhausted", exhausted)
	count("summary.", "concurrency", int64(max(c.Engine.Threads, 1)))
	count("problem.lp.", "atoms", int64(len(c.model.Atoms)))
	count("problem.lp.", "rules", int64(len(c.model.Rules)))
	count("problem.generator.", "vars", work.Booleans)
	total, cpu := time.Since(c.started), cpuTime()
	seconds("summary.times.total", total)
	seconds("summary.times.cpu", cpu)
	seconds("summary.times.solve", time.Since(c.begun))
	seconds("accu.times.total", total)
	seconds("accu.times.cpu", cpu)
	seconds("accu.times.solve", c.summary.solveTime)
	seconds("accu.times.sat", c.summary.firstModelTime)
	seconds("accu.times.unsat", c.summary.unsatTime)
	return string(text)
}
