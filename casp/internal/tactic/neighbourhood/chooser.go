// Package neighbourhood is large-neighbourhood search. It chooses which variables
// of a solution to keep and which to search again, and learns which kinds of
// neighbourhood pay, and how large each should be.
package neighbourhood

import (
	"math"
	"math/rand/v2"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Neighbourhood is valid until the next one is chosen.
type Neighbourhood struct {
	Name string
	// Kept has first those that matter most to keep.
	Free, Kept  []model.View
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
	// crosses tells that it needs a second solution.
	crosses bool
	// share is how much of the family to free, and agility how fast that adapts.
	share, agility float64
	// gains and ticks are what it has lately brought and cost.
	gains, ticks float64
}

// A Chooser picks neighbourhoods for one search.
type Chooser struct {
	arms []*arm
	last *arm
	draw draw
}

// NewChooser returns a chooser among all the kinds that suit the model.
func NewChooser(shape *Shape, random *rand.Rand) *Chooser {
	c := &Chooser{draw: draw{shape: shape, random: random}}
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
		c.add("crossover", f, (*draw).differing).crosses = true
	}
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
		shifted, ranked := c.add("shifted list", f, nil), c.add("priority list", f, nil)
		shifted.lists, ranked.lists = (*draw).shiftTasks, (*draw).rankTasks
		// They go first, as they gain the most from a poor solution.
		shifted.gains, ranked.gains = 0.1, 0.1
	}
	return c
}

// NewRequested returns a chooser that only does what a model asks for.
func NewRequested(shape *Shape, r model.Relaxation, random *rand.Rand) *Chooser {
	share := 1 - float64(min(max(r.KeepPercent, 0), 100))/100
	requested := &arm{name: "relax_and_reconstruct", family: newFamily(shape.model, r.Views), pick: (*draw).scattered, share: share}
	return &Chooser{arms: []*arm{requested}, draw: draw{shape: shape, random: random}}
}

func (c *Chooser) add(name string, f *family, pick func(*draw, int)) *arm {
	const firstShare = 0.15
	c.arms = append(c.arms, &arm{name: name + " neighbourhood", family: f, pick: pick, share: firstShare, agility: 1})
	return c.arms[len(c.arms)-1]
}

// Next returns a neighbourhood of a solution. Some lean towards a mate, unless that is nil.
func (c *Chooser) Next(values, mate model.Assignment) Neighbourhood {
	d := &c.draw
	d.mate = mate
	a := c.choose()
	c.last = a
	count := int(math.Ceil(a.share * float64(len(a.family.views))))
	d.begin(a.family, values)
	if a.lists != nil {
		a.lists(d, count)
		return Neighbourhood{Name: a.name, List: d.list(), Effort: d.effort}
	}
	a.pick(d, count)
	d.scattered(count)
	return d.end(a)
}

// choose gives each arm time in proportion to its recent gains, and some regardless.
func (c *Chooser) choose() *arm {
	var gains, ticks float64
	for _, a := range c.arms {
		gains, ticks = gains+a.gains, ticks+a.ticks
	}
	// The prior is that an arm is as good as the average.
	prior := (gains + 0.1) / float64(len(c.arms))
	var best *arm
	bestScore := math.Inf(-1)
	for _, a := range c.arms {
		if score := (a.gains + prior/3) / (a.ticks + 1) * (0.5 + c.draw.random.Float64()); score > bestScore && (!a.crosses || c.draw.mate != nil) {
			best, bestScore = a, score
		}
	}
	return best
}

// Rate tells how the last neighbourhood went; a usual improvement gains 1.
// Its size adapts so that about
// half are searched to the end.
func (c *Chooser) Rate(exhausted bool, gain float64, ticks int64) {
	const memory, leastAgility = 0.995, 0.08
	for _, a := range c.arms {
		a.gains, a.ticks = a.gains*memory, a.ticks*memory
	}
	a := c.last
	a.ticks += float64(ticks)
	a.gains += gain
	switch {
	case a.agility == 0:
		return
	case exhausted && gain == 0:
		a.share = min(a.share*(1+a.agility), 1-(1-a.share)/(1+a.agility), 0.99)
	case !exhausted:
		a.share = max(a.share/(1+a.agility), 1-(1-a.share)*(1+a.agility), 1/float64(len(a.family.views)+1))
	}
	a.agility = max(leastAgility, a.agility*0.85)
}
