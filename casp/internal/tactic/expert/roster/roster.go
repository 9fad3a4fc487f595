// Package roster is the expert for a matrix whose rows meet in sums over its columns. One row after another gives its best
// response to prices on the columns, which follow an augmented Lagrangian (Boyd et al., "Distributed Optimization and Statistical
// Learning via the Alternating Direction Method of Multipliers", 2011). As its penalty grows, the prices turn into the true costs.
package roster

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
	"github.com/clingcon-go/clingcon-go/model"
)

type planner struct {
	*matrix
	solver solver
	// compiled counts the rows that have been given a diagram, if they can have one.
	compiled int
	// turns has the rows that are still to respond in this round. A run has so many rounds, of which some are done.
	turns        []int
	rounds, done int
	// steepest and gentlest are the most and the least by which a cost changes, and penalty that of the Lagrangian.
	steepest, gentlest, penalty float64
	// curves has the costs of the columns, with a steep slope in place of what is forbidden.
	curves [][]float64
	former []int32
}

const (
	// A run raises the penalty from this share of the steepest cost to all of it, slowly at first.
	firstPenalty = 0.01
	// A round moves a price by so much of the penalty, and noise is the share of it that breaks ties.
	pace, noise = 0.3, 0.3
	beam        = 12
)

// New returns the expert.
func New(m *model.Model, r *structure.Roster, desk *expert.Desk) expert.Expert {
	p := &planner{matrix: newMatrix(m, r, desk), gentlest: math.Inf(1), steepest: 1}
	note := func(costs []int64) {
		for i := 1; i < len(costs); i++ {
			if step := math.Abs(float64(costs[i] - costs[i-1])); step > 0 && max(costs[i], costs[i-1]) < structure.Forbidden {
				p.gentlest, p.steepest = min(p.gentlest, step), max(p.steepest, step)
			}
		}
	}
	for _, row := range r.Rows {
		for _, cell := range row.Cells {
			note(cell.Costs)
		}
	}
	for _, c := range p.columns {
		note(c.costs)
	}
	p.gentlest = min(p.gentlest, p.steepest)
	for _, c := range p.columns {
		p.curves = append(p.curves, p.soften(c.costs))
	}
	return p
}

func (p *planner) wall() float64 { return 20 * p.steepest }

func (p *planner) soften(costs []int64) []float64 {
	curve := make([]float64, len(costs))
	for i, cost := range costs {
		if curve[i] = float64(cost); cost >= structure.Forbidden && i > 0 {
			curve[i] = curve[i-1] + p.wall()
		}
	}
	for i := len(costs) - 2; i >= 0; i-- {
		if costs[i] >= structure.Forbidden {
			curve[i] = min(curve[i], curve[i+1]+p.wall())
		}
	}
	return curve
}

// Work implements [expert.Expert].
func (p *planner) Work(until int64) {
	for p.Ticks < until {
		switch {
		case p.compiled < len(p.rows):
			p.compileRow(&p.rows[p.compiled])
			p.compiled++
		case len(p.turns) == 0:
			p.beginRound()
		default:
			p.respond(p.turns[len(p.turns)-1])
			p.turns = p.turns[:len(p.turns)-1]
		}
	}
}

func (p *planner) compileRow(r *row) {
	const mostCells = 1 << 24
	var ticks int64
	r.diagram, ticks = compile(p.m, r.Row, p.values)
	p.Ticks += ticks + 100
	for k, option := range r.chosen {
		p.set(r, k, option)
	}
	if r.diagram == nil {
		return
	}
	if size := r.prepare(); size > mostCells {
		r.diagram = nil
	} else if size > len(p.solver.table) {
		p.solver.table = make([]float32, size)
	}
}

// beginRound moves the prices, and the penalty along its run.
func (p *planner) beginRound() {
	const firstRounds = 20
	if p.done++; p.done > p.rounds {
		p.done, p.rounds = 1, max(firstRounds, p.rounds+p.rounds/2)
	}
	for j := range p.columns {
		if c := &p.columns[j]; p.penalty > 0 {
			_, excess := p.augmented(j, c.count)
			c.price += pace * p.penalty * excess
		}
	}
	hot := max(firstPenalty*p.steepest, 0.1*p.gentlest)
	p.penalty = hot * math.Pow(p.steepest/hot, math.Pow(float64(p.done)/float64(p.rounds), 2))
	p.turns = p.Rand.Perm(len(p.rows))
	p.Ticks += 10 * int64(len(p.columns))
}

// augmented returns the least cost of a column over all the counts that it may pretend to have, and by how much it has more.
func (p *planner) augmented(j int, count int32) (cost, excess float64) {
	curve, price := p.curves[j], p.columns[j].price
	cost = curve[count]
	for _, direction := range [...]int32{-1, 1} {
		// Between two counts the curve is a line, on which the best point is found at once.
		for at := count; at+direction >= 0 && int(at+direction) < len(curve); at += direction {
			slope, passed := curve[at+direction]-curve[at], float64((at-count)*direction)
			distance := min(max((price*float64(direction)-slope)/p.penalty, passed), passed+1)
			own := curve[at] + slope*(distance-passed) - price*float64(direction)*distance + p.penalty/2*distance*distance
			if own < cost {
				cost, excess = own, -float64(direction)*distance
			}
			if distance < passed+1 {
				break
			}
		}
	}
	return cost, excess
}

func (p *planner) respond(index int) {
	r := &p.rows[index]
	if p.Ticks += 10; r.diagram == nil {
		return
	}
	var before float64
	if p.IsRefereed() {
		before = p.Judge(expert.Score{}).Violation
	}
	p.count(r, -1)
	p.setPrices(index)
	options := p.solver.solve(r, beam, p.gentlest)
	for width := 4 * beam; options == nil && r.chosen == nil && width < 1000; width *= 2 {
		options = p.solver.solve(r, width, p.steepest)
	}
	p.Ticks, p.solver.ticks = p.Ticks+p.solver.ticks, 0
	isChanged := options != nil && (r.chosen == nil || p.priceOf(r, options) < p.priceOf(r, r.chosen))
	if isChanged {
		p.former = append(p.former[:0], r.chosen...)
		if p.choose(r, options); p.IsRefereed() && len(p.former) > 0 && p.Judge(expert.Score{}).Violation > before {
			p.choose(r, p.former)
		}
	}
	if p.count(r, 1); isChanged {
		if own := p.ownScore(); p.Reprices() || own.Beats(p.Record) {
			p.Offer(p.Judge(own))
		}
	}
}

// setPrices gives each option of a row what it adds, with a little noise that breaks ties and cycles.
func (p *planner) setPrices(index int) {
	r, s := &p.rows[index], &p.solver
	s.prices = s.prices[:0]
	jitter := noise * min(p.penalty, 3*p.gentlest)
	for i := range r.options {
		price := float64(r.options[i].cost) + jitter*p.Rand.Float64()
		for _, a := range r.options[i].columns {
			count := p.columns[a.to].count
			with, _ := p.augmented(int(a.to), count+a.amount)
			without, _ := p.augmented(int(a.to), count)
			price += with - without
		}
		s.prices = append(s.prices, float32(price))
		p.Ticks += int64(1 + 3*len(r.options[i].columns))
	}
	for _, l := range p.links[index] {
		first := r.firstOption[l.cell]
		for k := range int32(len(r.Cells[l.cell].Options)) {
			if p.set(r, l.cell, first+k); !l.constraint.Holds(p.values) {
				s.prices[first+k] += float32(p.wall())
			}
			p.Ticks += 4
		}
		if r.chosen != nil {
			p.set(r, l.cell, r.chosen[l.cell])
		}
	}
}

func (p *planner) priceOf(r *row, options []int32) (sum float64) {
	counts := make([]int32, len(r.gauges))
	for _, i := range options {
		sum += float64(p.solver.prices[i])
		for _, a := range r.options[i].tallies {
			counts[a.to] += a.amount
		}
	}
	for k, count := range counts {
		sum += float64(r.gauges[k].costs[count])
	}
	return sum
}
