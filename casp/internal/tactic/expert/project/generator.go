package project

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
)

// A generator starts the activities of a list in turn, each as early as it can.
type generator struct {
	*structure.Schedule
	*expert.Desk
	packing
	profiles []profile
	// tasks has each mode of each activity.
	tasks [][]task
	// holds has a time for each activity to wait for, beyond its release.
	holds []int64
	// latest, keys and places are scratch space.
	latest []int64
	keys   []uint64
	places []int32
}

type task struct {
	needs []need
	lags  []int64
	// length is the longest of its needs, and load the sum of its shares of the supplies.
	length int64
	load   float64
}

func newGenerator(s *structure.Schedule, desk *expert.Desk) *generator {
	g := &generator{Schedule: s, Desk: desk, packing: newPacking(s.Supplies), latest: make([]int64, len(s.Activities))}
	g.holds = slices.Repeat([]int64{structure.Unrelated}, len(s.Activities))
	g.profiles = make([]profile, len(g.full))
	for _, a := range s.Activities {
		var modes []task
		for k := range a.Modes {
			t := task{needs: g.needs(&a.Modes[k], s.Supplies), lags: a.Modes[k].Lags}
			for _, n := range t.needs {
				t.length = max(t.length, n.duration)
			}
			for _, u := range a.Modes[k].Uses {
				t.load += float64(u.Demand) / float64(s.Supplies[u.Supply].Capacity)
			}
			modes = append(modes, t)
		}
		g.tasks = append(g.tasks, modes)
	}
	return g
}

func (g *generator) reset() {
	for word := range g.profiles {
		g.profiles[word].reset(g.full[word], g.guards[word])
	}
}

// book starts a task at the first time that fits, from some time on. With time reversed, its needs end together.
func (g *generator) book(t *task, start int64, isReversed bool) int64 {
	if len(t.needs) == 1 {
		n := &t.needs[0]
		time, at, seen := g.profiles[n.word].fit(n, start)
		g.profiles[n.word].take(n, time, at)
		g.Ticks += int64(6 + seen/4 + len(g.profiles[n.word].times)/128)
		return time
	}
	delay := func(n *need) int64 {
		if isReversed {
			return t.length - n.duration
		}
		return 0
	}
	for i, fitting := 0, 0; fitting < len(t.needs); i = (i + 1) % len(t.needs) {
		n := &t.needs[i]
		time, _, seen := g.profiles[n.word].fit(n, start+delay(n))
		if fitting++; time > start+delay(n) {
			start, fitting = time-delay(n), 1
		}
		g.Ticks += int64(6 + seen/4)
	}
	for i := range t.needs {
		n := &t.needs[i]
		p := &g.profiles[n.word]
		p.take(n, start+delay(n), p.step(start+delay(n)))
	}
	return start
}

// forward fills in the starts of a timetable, by a list that keeps to the precedences.
func (g *generator) forward(list []int32, table expert.Timetable) {
	g.reset()
	for v := range table.Starts {
		table.Starts[v] = max(g.Activities[v].Release, g.holds[v])
	}
	for _, v := range list {
		t := &g.tasks[v][table.Modes[v]]
		start := g.book(t, table.Starts[v], false)
		table.Starts[v] = start
		for k, next := range g.Activities[v].Successors {
			table.Starts[next] = max(table.Starts[next], start+t.lags[k])
		}
		g.Ticks += int64(1 + len(t.lags)/4)
	}
}

// justify moves all activities as late as they can go and then as early, which closes gaps
// (Valls, Ballestín and Quintanilla, "Justification and RCPSP", 2005). It leaves the list in the order of the starts.
func (g *generator) justify(list []int32, table expert.Timetable) {
	horizon := slices.Max(table.Starts)
	for v, start := range table.Starts {
		if g.latest[v] = min(max(g.Activities[v].Deadline, start), horizon); g.Activities[v].Weight > 0 {
			g.latest[v] = start
		}
	}
	g.sort(list, func(v int32) int64 { return table.Starts[v] + g.tasks[v][table.Modes[v]].length })
	g.reset()
	for _, v := range slices.Backward(list) {
		t, latest := &g.tasks[v][table.Modes[v]], g.latest[v]
		for k, next := range g.Activities[v].Successors {
			latest = min(latest, table.Starts[next]-t.lags[k])
		}
		table.Starts[v] = -g.book(t, -latest-t.length, true) - t.length
		g.Ticks += int64(1 + len(t.lags)/4)
	}
	g.sort(list, func(v int32) int64 { return table.Starts[v] })
	g.forward(list, table)
}

// sort orders a list by some times, as far as the precedences allow.
func (g *generator) sort(list []int32, time func(v int32) int64) {
	const origin = 4 * structure.Moderate
	g.keys = g.keys[:0]
	for v := range int32(len(list)) {
		g.keys = append(g.keys, uint64(min(max(time(v)+origin, 0), 2*origin))<<indexBits|uint64(v))
	}
	for v := range g.keys {
		key := g.keys[v] &^ (1<<indexBits - 1)
		for _, next := range g.Activities[v].Successors {
			g.keys[next] = max(g.keys[next], key|uint64(next))
		}
	}
	g.sortKeys(list)
}

// indexBits is the part of a key that has its activity.
const indexBits = 20

// sortKeys counts the times, if they lie close together.
func (g *generator) sortKeys(list []int32) {
	first, last := slices.Min(g.keys)>>indexBits, slices.Max(g.keys)>>indexBits
	if last-first > uint64(16*len(list)) {
		slices.Sort(g.keys)
		for i, key := range g.keys {
			list[i] = int32(key & (1<<indexBits - 1))
		}
		g.Ticks += 5 * int64(len(list))
		return
	}
	g.places = append(g.places[:0], make([]int32, last-first+2)...)
	for _, key := range g.keys {
		g.places[key>>indexBits-first+1]++
	}
	for i := 1; i < len(g.places); i++ {
		g.places[i] += g.places[i-1]
	}
	for v, key := range g.keys {
		place := &g.places[key>>indexBits-first]
		list[*place] = int32(v)
		*place++
	}
	g.Ticks += int64(len(list) + len(g.places)/8)
}
