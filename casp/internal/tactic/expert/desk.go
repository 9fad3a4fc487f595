// Package expert is what the searches for one kind of problem share. An expert judges its moves
// quickly, by a structure that may say less than the model does. A kernel confirms or repairs its
// plans, and once that has objected, a referee scores each move by the constraints that were broken.
package expert

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/clingcon-go/clingcon-go/model"
)

// An Expert has a present plan, which it changes by moves.
type Expert interface {
	// Scope returns the variables that a plan decides, and those that follow from them, such as times.
	Scope() (decisions, followers []model.Var)
	// Work goes on until the desk has counted so many ticks, and offers it each plan that may be the best.
	Work(until int64)
	// Load moves to the plan of a solution, and offers that.
	Load(values model.Assignment)
	// Write sets the variables of its scope.
	Write(values model.Assignment)
}

// A Score ranks plans.
type Score struct {
	// Fault is how far a plan is from what the expert knows to be required, and Violation from what the referee does.
	Fault     int64
	Violation float64
	Cost      int64
}

// Worst is behind all plans.
var Worst = Score{Fault: math.MaxInt64}

// Compare is negative if s is the better.
func (s Score) Compare(other Score) int {
	return cmp.Or(cmp.Compare(s.Fault, other.Fault), cmp.Compare(s.Violation, other.Violation), cmp.Compare(s.Cost, other.Cost))
}

// Beats reports whether s is the better.
func (s Score) Beats(other Score) bool { return s.Compare(other) < 0 }

// IsSound reports whether nothing is known against a plan.
func (s Score) IsSound() bool { return s.Fault == 0 && s.Violation == 0 }

// A Desk is where an expert works.
type Desk struct {
	Rand *rand.Rand
	// Ticks counts its work.
	Ticks int64
	// Best is the best plan so far, and Record its score.
	Best   model.Assignment
	Record Score
	// TimesCost tells that the cost rests on the followers, and not on the decisions alone.
	TimesCost bool

	expert  Expert
	referee referee
	// isFresh tells that the kernel has not seen the best plan.
	isFresh bool
	// toll is the price of a violation, and astray counts the moves since there was none.
	toll   float64
	astray int
}

// NewDesk returns one for a model with so many variables.
func NewDesk(variables int, random *rand.Rand) *Desk {
	return &Desk{Rand: random, Best: make(model.Assignment, variables), Record: Worst, toll: 100}
}

// Seat has an expert work at the desk.
func (d *Desk) Seat(e Expert) { d.expert = e }

// IsRefereed reports whether [Desk.Judge] has anything to add.
func (d *Desk) IsRefereed() bool { return d.referee.scorer != nil }

// Reprices reports whether [Desk.Judge] replaces the expert's own costs.
func (d *Desk) Reprices() bool { return d.referee.reprices }

// Judge completes the score of the expert's present plan.
func (d *Desk) Judge(own Score) Score {
	r := &d.referee
	if r.scorer == nil || own.Fault > 0 {
		return own
	}
	before := r.scorer.Ticks()
	d.expert.Write(r.values)
	if own.Violation = r.scorer.Score(r.values); r.reprices {
		own.Cost = r.scorer.Cost()
	}
	d.Ticks += (r.scorer.Ticks() - before) / 2
	return own
}

// Culprit draws a variable that has a part in a violation of the plan that was judged last, or returns 0.
func (d *Desk) Culprit() model.Var { return d.referee.scorer.Culprit(d.Rand) }

// Offer keeps the expert's present plan, which has been judged, if it is the best so far.
func (d *Desk) Offer(score Score) {
	if score.Beats(d.Record) {
		d.Record, d.isFresh = score, true
		d.expert.Write(d.Best)
	}
}

// Accepts judges a move as simulated annealing does, and offers its plan. It spares the referee those that cost too much
// anyway. Once there is a sound plan, violations are allowed at a toll that rises while they last.
func (d *Desk) Accepts(own, present Score, temperature float64) (Score, bool) {
	const fall, rise, leastToll, mostToll = 0.999, 1.003, 1, 1e6
	toll := math.Inf(1)
	if d.IsRefereed() && d.Record.IsSound() {
		if d.toll, d.astray = d.toll*rise, d.astray+1; present.Violation == 0 {
			d.toll, d.astray = d.toll/rise*fall, 0
		}
		d.toll = min(max(d.toll, leastToll), mostToll)
		toll = d.toll * temperature
	}
	room := temperature * d.Rand.ExpFloat64()
	isTooDear := func() bool {
		switch rise := float64(own.Cost - present.Cost); {
		case own.Fault != present.Fault:
			return own.Fault > present.Fault
		case own.Violation != present.Violation:
			return rise+toll*(own.Violation-present.Violation) > room
		default:
			return rise > room
		}
	}
	if (!d.Reprices() || own.Fault != present.Fault) && isTooDear() {
		return present, false
	}
	own = d.Judge(own)
	if d.Offer(own); isTooDear() {
		return present, false
	}
	return own, true
}

// IsAstray reports whether violations have lasted so long that the expert should go back to the best plan.
func (d *Desk) IsAstray() bool {
	const patience = 2000
	if d.astray < patience {
		return false
	}
	d.astray = 0
	return true
}

// A Cooling is the temperature of one run of annealing after another, each longer than the last.
type Cooling struct{ from, length int64 }

// Restarts begins a run and returns true, if the last is over. The first takes so many ticks.
func (c *Cooling) Restarts(now, first int64) bool {
	if now < c.from+c.length {
		return false
	}
	c.from, c.length = now, max(first, c.length+c.length/2)
	return true
}

// Temperature falls from hot to cold within a run.
func (c *Cooling) Temperature(now int64, hot, cold float64) float64 {
	return hot * math.Pow(cold/hot, float64(now-c.from)/float64(c.length))
}

// Set gives a view a value, unless it is a constant.
func Set(values model.Assignment, x model.View, value int64) {
	switch x.Coef {
	case 0:
	case 1:
		values[x.Var] = value - x.Offset
	default:
		values[x.Var] = (value - x.Offset) / x.Coef
	}
}
