// Package project is the expert for schedules whose tasks share resources. It breeds lists of activities
// (Debels and Vanhoucke, "A Decomposition-Based Genetic Algorithm for the Resource-Constrained Project-Scheduling Problem", 2007).
package project

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
	"github.com/clingcon-go/clingcon-go/model"
	"math"
)

// Suits reports whether a schedule has a supply that is no machine.
func Suits(s *structure.Schedule) bool {
	const mostActivities = 20_000
	return len(s.Activities) <= mostActivities && slices.ContainsFunc(s.Supplies, func(own structure.Supply) bool { return own.Capacity > 1 })
}

// A breeder has a population. When that has settled, a larger one takes its place.
type breeder struct {
	*generator
	remaining []int64
	flexible  []int32
	// activities has each by the variable of its start.
	activities map[model.Var]int
	population []member
	size       int
	// stale counts the children since one was better than all of the population, and leader is the score of that.
	stale  int
	leader expert.Score
	child  member
	list   []int32
	times  []int64
}

type member struct {
	expert.Timetable
	score expert.Score
}

// rate judges the child, and then blends into its cost how late its work is done, which tells apart the many that end alike.
func (b *breeder) rate() {
	const grain, lateness = 64, 2
	b.child.score = b.Judge(b.child.Score(b.Schedule))
	b.Offer(b.child.score)
	var work, moment float64
	for v, start := range b.child.Starts {
		t := &b.tasks[v][b.child.Modes[v]]
		own := t.load * float64(t.length)
		work, moment = work+own, moment+own*(float64(start)+float64(t.length)/2)
	}
	b.child.score.Cost = grain*b.child.score.Cost + int64(grain*lateness*moment/(work+1))
	b.Ticks += int64(len(b.times) / 2)
}

// A population starts with firstSize members, and has settled after patience fruitless children for each.
const firstSize, patience = 120, 80

// New returns the expert.
func New(s *structure.Schedule, desk *expert.Desk) expert.Expert {
	count := len(s.Activities)
	desk.TimesCost = true
	b := &breeder{
		generator: newGenerator(s, desk), remaining: expert.Remaining(s), size: firstSize, leader: expert.Worst,
		child: member{Timetable: expert.NewTimetable(count)}, list: make([]int32, count), times: make([]int64, count),
	}
	b.activities = map[model.Var]int{}
	for v, a := range s.Activities {
		if a.Start.Coef != 0 {
			b.activities[a.Start.Var] = v
		}
		if len(a.Modes) > 1 {
			b.flexible = append(b.flexible, int32(v))
		}
	}
	return b
}

// Scope implements [expert.Expert].
func (b *breeder) Scope() (decisions, followers []model.Var) { return expert.ScopeOf(b.Schedule) }

// Write implements [expert.Expert].
func (b *breeder) Write(values model.Assignment) { b.Ticks += b.child.Write(b.Schedule, values) }

// Load implements [expert.Expert].
func (b *breeder) Load(values model.Assignment) {
	own := b.child
	for i := range b.population {
		b.child = b.population[i]
		b.rate()
		b.population[i] = b.child
	}
	b.child, b.leader = own, expert.Worst
	b.child.Read(b.Schedule, values)
	b.rate()
	b.admit()
}

// Work implements [expert.Expert].
func (b *breeder) Work(until int64) {
	for b.Ticks < until {
		if b.stale++; b.stale > patience*b.size {
			b.population, b.size, b.stale, b.leader = b.population[:0], 2*b.size, 0, expert.Worst
		}
		if len(b.population) < b.size {
			b.draw()
		} else {
			b.cross(b.pick(), b.pick())
			b.mutate()
		}
		b.sort(b.list, func(v int32) int64 { return b.times[v] })
		b.forward(b.list, b.child.Timetable)
		b.justify(b.list, b.child.Timetable)
		b.mend()
		b.admit()
	}
}

// mend rates the child. While the referee objects, it has an activity wait that is to blame, as no list can.
func (b *breeder) mend() {
	const tries = 8
	b.rate()
	for try := 0; try < tries && b.child.score.Violation > 0; try++ {
		v, isStart := b.activities[b.Culprit()]
		if !isStart {
			break
		}
		b.holds[v] = b.child.Starts[v] + 1 + b.Rand.Int64N(1+b.tasks[v][b.child.Modes[v]].length*int64(try)/tries)
		b.forward(b.list, b.child.Timetable)
		b.rate()
	}
	for v := 0; b.IsRefereed() && v < len(b.holds); v++ {
		b.holds[v] = structure.Unrelated
	}
}

// draw ranks the activities by the work that comes after them and by their deadlines, roughly. At times it takes
// those first that are hardest to place instead, by a blend of how much they demand and for how long.
func (b *breeder) draw() {
	spread := float64(slices.Max(b.remaining)+1) * b.Rand.Float64()
	earliest := slices.MinFunc(b.Activities, func(x, y structure.Activity) int { return int(min(max(x.Deadline-y.Deadline, -1), 1)) }).Deadline
	for v, a := range b.Activities {
		b.times[v] = (a.Deadline-earliest-b.remaining[v])/2 + int64(spread*b.Rand.Float64())
		b.child.Modes[v] = int32(b.Rand.IntN(len(a.Modes)))
		if other := int32(b.Rand.IntN(len(a.Modes))); b.tasks[v][other].length < b.tasks[v][b.child.Modes[v]].length {
			b.child.Modes[v] = other
		}
	}
	if blend := math.Pow(b.Rand.Float64(), 3); b.Rand.IntN(4) == 0 {
		for v, mode := range b.child.Modes {
			t := &b.tasks[v][mode]
			b.times[v] = -int64(min(1e4*t.load*math.Pow(float64(t.length), blend), structure.Moderate))
		}
	}
}

func (b *breeder) pick() *member {
	x, y := &b.population[b.Rand.IntN(b.size)], &b.population[b.Rand.IntN(b.size)]
	if y.score.Beats(x.score) {
		return y
	}
	return x
}

// cross keeps a stretch of time from the father, and orders what he has before and after it as the mother does.
func (b *breeder) cross(father, mother *member) {
	first, last := slices.Min(father.Starts), max(slices.Max(father.Starts), slices.Max(mother.Starts))
	span := last - first + 1
	length := span/4 + b.Rand.Int64N(span/2+1)
	from := first + b.Rand.Int64N(span-length+1)
	for v, start := range father.Starts {
		switch b.times[v], b.child.Modes[v] = mother.Starts[v], mother.Modes[v]; {
		case start < from:
			b.times[v] -= span
		case start >= from+length:
			b.times[v] += span
		default:
			b.times[v], b.child.Modes[v] = start, father.Modes[v]
		}
	}
}

// mutate gives a few activities the turn of another, or another mode.
func (b *breeder) mutate() {
	for range b.Rand.IntN(3) {
		b.times[b.Rand.IntN(len(b.times))] = b.times[b.Rand.IntN(len(b.times))]
	}
	for len(b.flexible) > 0 && b.Rand.IntN(3) > 0 {
		v := b.flexible[b.Rand.IntN(len(b.flexible))]
		b.child.Modes[v] = int32(b.Rand.IntN(len(b.tasks[v])))
	}
}

// admit has the child replace the most alike of a few members, if that is no better, so that the population stays varied.
func (b *breeder) admit() {
	const rivals = 20
	if b.child.score.Beats(b.leader) {
		b.leader, b.stale = b.child.score, 0
	}
	if len(b.population) < b.size {
		b.population = append(b.population, member{b.child.Clone(), b.child.score})
		return
	}
	var nearest *member
	var least int64
	for range rivals {
		rival := &b.population[b.Rand.IntN(b.size)]
		var distance int64
		for v, start := range rival.Starts {
			distance += max(start, b.child.Starts[v]) - min(start, b.child.Starts[v])
		}
		if nearest == nil || distance < least {
			nearest, least = rival, distance
		}
	}
	if b.Ticks += int64(len(b.times)); !nearest.score.Beats(b.child.score) {
		copy(nearest.Starts, b.child.Starts)
		copy(nearest.Modes, b.child.Modes)
		nearest.score = b.child.score
	}
}
