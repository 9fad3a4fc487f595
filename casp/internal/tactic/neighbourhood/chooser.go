// Package neighbourhood is large-neighbourhood search. It chooses which variables
// of a solution to keep and which to search again, and learns which kinds of
// neighbourhood pay, and how large each should be.
package neighbourhood

import (
	"math"
	"math/rand/v2"

	"github.com/clingcon-go/clingcon-go/casp/internal/share"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
	"slices"
)

// A Neighbourhood is valid until the next one is chosen.
type Neighbourhood struct {
	Name string
	// Kept has first those that matter most to keep.
	Free, Kept []model.View
	// Values has those to keep.
	Values      model.Assignment
	Precedences []structure.Precedence
	// List, unless nil, has all tasks, to be scheduled in this order. Nothing is then kept.
	List []model.Task
	// Effort is the ticks that choosing it took.
	Effort int64
}

// An arm is one way to free the variables of one family.
type arm struct {
	name   string
	family *family
	// pick frees about count members, through [draw.free].
	pick func(d *draw, count int)
	// keep, unless nil, keeps something else of the other members than their values.
	keep func(*draw)
	// lists orders the tasks, where other arms pick members.
	lists func(d *draw, count int)
	// needs is what it compares the solution with.
	needs partner
	size  share.Size
	share.Account
}

// A partner is a second point that a neighbourhood leans towards.
type partner uint8

const (
	// mate is another solution, and relaxation that of the linear relaxation.
	mate partner = iota + 1
	relaxation
)

// A Chooser picks neighbourhoods for one search.
type Chooser struct {
	arms []*arm
	rota share.Rota
	last *arm
	draw draw
}

// NewChooser returns a chooser among all the kinds that suit the model.
func NewChooser(shape *Shape, rule share.Rule, random *rand.Rand) *Chooser {
	c := &Chooser{rota: share.Rota{Rule: rule}, draw: draw{shape: shape, random: random}}
	for _, f := range shape.families {
		c.add("random", f, (*draw).scattered)
		c.add("segment", f, (*draw).segment)
		c.add("graph", f, (*draw).connected)
		if len(shape.costs) > 1 {
			c.add("objective", f, (*draw).costly)
		}
		if f.integral {
			c.add("window", f, (*draw).window)
			c.add("values", f, (*draw).sameValues)
		}
		if f.ordinal {
			c.add("order", f, (*draw).scattered).keep = (*draw).keepRanks
			c.add("order window", f, (*draw).window).keep = (*draw).keepRanks
		}
		c.add("crossover", f, (*draw).differing).needs = mate
	}
	c.add("relaxation", shape.families[0], (*draw).unlikeRelaxed).needs = relaxation
	rounding := c.add("rounding", shape.families[0], (*draw).fractional)
	rounding.needs, rounding.keep = relaxation, (*draw).keepRounded
	if f := shape.families[0]; len(shape.conditions) >= smallFamily {
		c.add("sliding", f, (*draw).scattered).keep = (*draw).keepConditions
		c.add("sliding graph", f, (*draw).connected).keep = (*draw).keepConditions
		c.add("sliding window", f, (*draw).window).keep = (*draw).keepConditions
	}
	for _, f := range shape.routes {
		c.add("route", f, (*draw).stretches)
		if f.lengths != nil {
			c.add("nearby", f, (*draw).nearby)
		}
	}
	if f := shape.schedule; f != nil {
		c.add("task", f, (*draw).scattered)
		c.add("task graph", f, (*draw).connected)
		c.add("time window", f, (*draw).window)
	}
	return c
}

// Listing adds the kinds that schedule all tasks anew, which may lead through worse solutions.
func (c *Chooser) Listing() *Chooser {
	if f := c.draw.shape.schedule; f != nil {
		for _, a := range c.arms {
			a.Owe(1) // lists go first, as they gain the most from a poor solution
		}
		shifted, ranked := c.add("shifted list", f, nil), c.add("priority list", f, nil)
		shifted.lists, ranked.lists = (*draw).shiftTasks, (*draw).rankTasks
	}
	return c
}

// NewRequested returns a chooser that only does what a model asks for.
func NewRequested(shape *Shape, r model.Relaxation, rule share.Rule, random *rand.Rand) *Chooser {
	c := &Chooser{rota: share.Rota{Rule: rule}, draw: draw{shape: shape, random: random}}
	requested := c.add("", newFamily(shape.model, r.Views), (*draw).scattered)
	requested.name, requested.size = "relax_and_reconstruct", share.Fixed(1-float64(min(max(r.KeepPercent, 0), 100))/100)
	return c
}

func (c *Chooser) add(name string, f *family, pick func(*draw, int)) *arm {
	const firstPart = 0.15
	a := &arm{name: name + " neighbourhood", family: f, pick: pick, size: share.Adaptive(firstPart)}
	c.arms = append(c.arms, a)
	c.rota.Open(&a.Account)
	return a
}

// Next returns a neighbourhood of a solution. Some lean towards another one, or towards the relaxation, unless those are nil.
func (c *Chooser) Next(values, other model.Assignment, relaxed *tactic.Relaxed) Neighbourhood {
	d := &c.draw
	d.mate, d.relaxed = other, relaxed
	for _, a := range c.arms {
		if a.Weight = 1; a.needs == mate && other == nil || a.needs == relaxation && relaxed == nil {
			a.Weight = 0
		}
	}
	next, _ := c.rota.Next()
	a := c.arms[next]
	c.last = a
	count := int(math.Ceil(a.size.Part() * float64(len(a.family.views))))
	d.begin(a.family, values)
	if a.lists != nil {
		a.lists(d, count)
		return Neighbourhood{Name: a.name, List: d.list(), Effort: d.effort}
	}
	a.pick(d, count)
	d.scattered(count)
	return d.end(a)
}

// Blend returns a neighbourhood that keeps the values of a in one region, and those of b in the rest.
func (c *Chooser) Blend(a, b model.Assignment) Neighbourhood {
	d, f := &c.draw, c.arms[0].family
	d.begin(f, slices.Clone(a))
	d.connected(len(f.views) / 3)
	d.segment(len(f.views) / 2)
	for _, i := range d.freed {
		d.values[f.views[i].Var] = b[f.views[i].Var]
	}
	// Some are left to mend the seam, or to set apart the child of two that are alike.
	d.views = d.views[:0]
	for _, i := range d.order[len(d.order)/4:] {
		d.views = append(d.views, f.views[i])
	}
	return Neighbourhood{Kept: d.views, Values: d.values, Effort: d.effort}
}

// Resize tells how the search of the last neighbourhood ended.
func (c *Chooser) Resize(exhausted, gained bool) {
	c.last.size.Adapt(exhausted, gained, len(c.last.family.views))
}

// Book tells what the last neighbourhood cost and brought.
func (c *Chooser) Book(ticks int64, gain float64) { c.rota.Book(&c.last.Account, ticks, gain) }
