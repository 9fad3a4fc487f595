package structure

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Tally is a sum over cells, with a cost for each of its values.
type Tally struct {
	Weights []model.View
	// Costs has that of its least value, and of each Unit more, or Forbidden.
	Unit  int64
	Costs []int64
}

// appendTally prices each value of a sum by the cheapest slack that makes up for it.
func (r *rosterReader) appendTally(tallies []Tally, t tie) []Tally {
	const mostValues, mostPairs = 1 << 14, 1 << 16
	sum := r.Model.Constraints[t.constraint].Constraint.(model.Linear)
	var tally Tally
	var unit, least, most int64
	room := sum.Bound
	for _, x := range sum.Terms {
		if exact.Abs(x.Coef) > Moderate>>20 || exact.Abs(x.Offset) > Moderate || exact.Abs(room) > Moderate {
			return tallies
		}
		if !slices.Contains(t.slack, x) {
			room -= x.Coef*r.Model.Domains[x.Var].Min() + x.Offset
			tally.Weights = append(tally.Weights, x.Var.Times(x.Coef))
		}
	}
	spans := map[int32][]int64{}
	for _, x := range tally.Weights {
		if cell := r.cellOf[x.Var]; cell >= 0 {
			c := &r.cells[cell]
			if spans[cell] == nil {
				spans[cell] = make([]int64, len(c.Options))
			}
			for k, values := range c.Options {
				added := x.Coef * (values[slices.Index(c.Vars, x.Var)] - r.Model.Domains[x.Var].Min())
				spans[cell][k], unit = spans[cell][k]+added, exact.GCD(unit, added)
			}
		}
	}
	for _, added := range spans {
		least, most = least+slices.Min(added), most+slices.Max(added)
	}
	if unit == 0 || uint64(most-least)/uint64(unit) > mostValues {
		return tallies
	}
	tally.Unit, tally.Costs = unit, slices.Repeat([]int64{Forbidden}, int((most-least)/unit)+1)
	slacks := append(slices.Clip(t.slack), model.Const(0), model.Const(0))
	first, second := r.priceSlack(slacks[0]), r.priceSlack(slacks[1])
	if first == nil || second == nil || len(first)*len(second) > mostPairs {
		return tallies
	}
	for _, a := range first {
		for _, b := range second {
			left := room - a.value - b.value - least
			at := min(exact.FloorDiv(left, unit), int64(len(tally.Costs)-1))
			if at >= 0 && (sum.Relation == model.AtMost || at*unit == left) {
				tally.Costs[at] = min(tally.Costs[at], a.cost+b.cost)
			}
		}
	}
	for at := len(tally.Costs) - 1; sum.Relation == model.AtMost && at > 0; at-- {
		tally.Costs[at-1] = min(tally.Costs[at-1], tally.Costs[at])
	}
	if slices.Min(tally.Costs) == slices.Max(tally.Costs) {
		return tallies
	}
	return r.merge(tallies, tally)
}

// merge adds up the costs of tallies that count the same, as those of too few and too many do.
func (r *rosterReader) merge(tallies []Tally, fresh Tally) []Tally {
	slices.SortFunc(fresh.Weights, func(a, b model.View) int { return int(a.Var - b.Var) })
	if fresh.Weights[0].Coef < 0 {
		slices.Reverse(fresh.Costs)
		for i, x := range fresh.Weights {
			fresh.Weights[i] = x.Neg()
		}
	}
	at := slices.IndexFunc(tallies, func(t Tally) bool { return t.Weights[0] == fresh.Weights[0] && slices.Equal(t.Weights, fresh.Weights) })
	if r.probe.effort += int64(len(tallies)); at < 0 {
		return append(tallies, fresh)
	}
	for i, cost := range fresh.Costs {
		if own := &tallies[at].Costs[i]; max(*own, cost) == Forbidden {
			*own = Forbidden
		} else {
			*own = min(*own+cost, Forbidden/4)
		}
	}
	return tallies
}

type pricedValue struct{ value, cost int64 }

// priceSlack returns the values of a term, each with what it adds to the objective, directly or by the bounds that it sets.
func (r *rosterReader) priceSlack(x model.View) (values []pricedValue) {
	const mostValues = 1 << 16
	d := r.Model.Domains[x.Var]
	if x.Coef == 0 {
		return []pricedValue{{}}
	}
	if d.Size() > mostValues || max(-d.Min(), d.Max()) > Moderate>>20 {
		return nil
	}
	isFree := len(r.Graph().Of(int32(x.Var))) == 1 && r.tariff.weights[x.Var] == 0
	for value := range d.All() {
		own := pricedValue{value: x.Coef*value + x.Offset}
		if !isFree && !r.probe.suppose(Choice{x.Var.View(), value}) {
			continue
		}
		if !isFree {
			own.cost = r.tariff.price(r.probe) + r.tariff.priceBounds(r.probe)
		}
		values = append(values, own)
	}
	return values
}

// priceBounds returns what the lower bounds that a probe has found add to the costs.
func (t *tariff) priceBounds(p *probe) (sum int64) {
	for _, d := range p.differences {
		if least := p.m.Domains[d.after].Min(); d.before == 0 && t.weights[d.after] > 0 && d.gap > least {
			sum += int64(min(float64(t.weights[d.after])*(float64(d.gap)-float64(least)), Moderate))
		}
	}
	return sum
}
