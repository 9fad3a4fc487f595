package structure

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Schedule is a scheduling problem within a model, whose cost grows with the starts of some
// activities. It is a guide for search, and may say less than the model does.
type Schedule struct {
	// Activities come after their predecessors.
	Activities []Activity
	Supplies   []Supply
}

// An Activity is a task or, if it uses nothing, a point in time such as the makespan.
type Activity struct {
	Start             model.View
	Release, Deadline int64
	// Weight is what each unit of its start costs.
	Weight     int64
	Successors []int32
	Modes      []Mode
}

// A Mode is one way to carry out an activity.
type Mode struct {
	// Choices say so in the model.
	Choices []Choice
	// Lags has the least time from its start to that of each successor, which is not negative, or Unrelated.
	Lags []int64
	Uses []Use
	Cost int64
}

// A Use is a claim on a supply from the start of an activity. Task is its place among the supply's setups.
type Use struct {
	Supply, Task     int
	Duration, Demand int64
}

// A Supply is a resource. One whose capacity is 1 is a machine, and may have setups.
type Supply struct {
	Capacity int64
	Setups   *Matrix
}

// A claim is a task of a resource or a machine, in a lane.
type claim struct {
	model.Task
	lane            model.View
	resource, place int
}

// A scheduleReader makes activities of claims, by probing the options that they depend on.
type scheduleReader struct {
	*Structure
	Schedule
	probe  *probe
	tariff *tariff
	claims []claim
	// isTaken marks the claims that depend on a mode, and isChosen the variables.
	isTaken, isChosen []bool
	// resources has what the claims are on, and supplies the index of each of their lanes.
	resources []Supply
	supplies  map[[2]int64]int
	// activities has the index of each by the variable of its start.
	activities map[model.Var]int
}

const leastActivities = 6

// Schedule returns the activities whose starts make up an objective, or nil.
func (s *Structure) Schedule(objective []model.View) *Schedule {
	const longestSum = 300
	r := &scheduleReader{Structure: s, supplies: map[[2]int64]int{}, activities: map[model.Var]int{}}
	if r.findClaims(); len(r.claims) < leastActivities {
		return nil
	}
	costs, _ := s.open(objective)
	r.probe, r.tariff = newProbe(s.Model, longestSum), newTariff(s.Model, costs)
	r.addChosen()
	r.addCertain()
	tasks := len(r.Activities)
	for _, x := range costs {
		if x.Coef > 0 && x.Coef < 1<<20 && (len(s.network().entering.Of(int32(x.Var))) > 0 || !r.isPriced(x.Var)) {
			r.Activities[r.activity(x.Var.View())].Weight += x.Coef
		}
	}
	r.link()
	r.sort()
	if tasks < leastActivities || r.probe.isSpent() || !r.isWeighed() {
		return nil
	}
	return &r.Schedule
}

// isPriced reports whether v is too narrow to be a time.
func (r *scheduleReader) isPriced(v model.Var) bool {
	return r.Model.Domains[v].Size() <= 2 || r.isChosen[v]
}

// isWeighed reports whether most tasks lead to some cost.
func (r *scheduleReader) isWeighed() bool {
	leads, tasks, leading := make([]bool, len(r.Activities)), 0, 0
	for i, a := range slices.Backward(r.Activities) {
		leads[i] = a.Weight > 0 || slices.ContainsFunc(a.Successors, func(next int32) bool { return leads[next] })
		if len(a.Modes[0].Uses) > 0 {
			if tasks++; leads[i] {
				leading++
			}
		}
	}
	return 2*leading > tasks
}

func (r *scheduleReader) findClaims() {
	add := func(tasks []model.Task, lanes []model.View, supply Supply) {
		for i, t := range tasks {
			c := claim{Task: t, resource: len(r.resources), place: i}
			if lanes != nil {
				c.lane = lanes[i]
			}
			if t.Start.Coef == 0 || t.Start.Coef == 1 {
				r.claims = append(r.claims, c)
			}
		}
		r.resources = append(r.resources, supply)
	}
	for _, resource := range r.Resources() {
		if _, capacity, _ := r.Model.Bounds(resource.Capacity); resource.If == model.True && capacity > 0 && capacity < Moderate {
			add(resource.Tasks, nil, Supply{Capacity: capacity})
		}
	}
	for _, m := range slices.Concat(r.Machines(), findLanes(r.Model)) {
		add(m.Tasks, m.Lanes, Supply{1, m.Setups})
	}
}

// findLanes reads boxes of height 1 as tasks, each on the machine of its row.
func findLanes(m *model.Model) (machines []Machine) {
	for _, p := range m.Constraints {
		c, ok := p.Constraint.(model.NoOverlap)
		for axis := 0; ok && p.If == model.True && axis < 2; axis++ {
			if slices.ContainsFunc(c.Boxes, func(b model.Box) bool { return len(b.Size) != 2 || b.Size[axis] != model.Const(1) }) {
				continue
			}
			var lanes Machine
			for _, b := range c.Boxes {
				lanes.Tasks = append(lanes.Tasks, model.Task{Start: b.Origin[1-axis], Duration: b.Size[1-axis], Demand: presence(b.Present)})
				lanes.Lanes = append(lanes.Lanes, b.Origin[axis])
			}
			machines, ok = append(machines, lanes), false
		}
	}
	return machines
}

// activity returns the index of the one that has the variable of a start, which is new if need be.
func (r *scheduleReader) activity(start model.View) int {
	if i, isKnown := r.activities[start.Var]; isKnown && start.Coef != 0 {
		return i
	}
	if start.Coef != 0 {
		r.activities[start.Var] = len(r.Activities)
	}
	lo, hi, _ := r.Model.Bounds(start)
	r.Activities = append(r.Activities, Activity{Start: start, Release: min(max(lo, -Moderate), Moderate), Deadline: min(hi, Moderate), Modes: []Mode{{}}})
	return len(r.Activities) - 1
}

// use returns what a claim comes to under the probe's choices, and whether that is anything. What they leave open is at its least.
func (r *scheduleReader) use(c *claim) (Use, bool) {
	least := func(x model.View) int64 {
		lo, _, _ := r.Model.Bounds(r.probe.reduced(x))
		return min(lo, Moderate)
	}
	u := Use{Task: c.place, Duration: least(c.Duration), Demand: least(c.Demand)}
	lane, isFixed := r.probe.value(c.lane)
	if !isFixed || u.Duration <= 0 || u.Demand <= 0 {
		return u, false
	}
	key := [2]int64{int64(c.resource), lane}
	if _, isKnown := r.supplies[key]; !isKnown {
		r.supplies[key], r.Supplies = len(r.Supplies), append(r.Supplies, r.resources[c.resource])
	}
	u.Supply = r.supplies[key]
	return u, true
}

// addCertain adds the claims that no option has taken, to each mode.
func (r *scheduleReader) addCertain() {
	for i := range r.claims {
		c := &r.claims[i]
		r.probe.suppose()
		if u, ok := r.use(c); ok && !r.isTaken[i] {
			a := &r.Activities[r.activity(c.Start)]
			for k := 0; a.Start == c.Start && k < len(a.Modes); k++ {
				a.Modes[k].add(u)
			}
		}
	}
}

// add leaves out a second use of one supply.
func (m *Mode) add(u Use) {
	if !slices.ContainsFunc(m.Uses, func(other Use) bool { return other.Supply == u.Supply }) {
		m.Uses = append(m.Uses, u)
	}
}

// link finds the successors of each activity in each mode.
func (r *scheduleReader) link() {
	t := r.newTracer(func(v model.Var) bool { _, ok := r.activities[v]; return ok })
	for i := range r.Activities {
		a, places := &r.Activities[i], map[int]int{}
		for k := 0; a.Start.Coef != 0 && k < len(a.Modes); k++ {
			r.probe.suppose(a.Modes[k].Choices...)
			reached := t.trace(a.Start.Var, 1, r.probe.differences)
			r.probe.effort += int64(len(reached))
			for _, at := range reached[1:] {
				next, isActivity := r.activities[at.to]
				if !isActivity {
					continue
				}
				if lag := at.gap - a.Start.Offset + r.Activities[next].Start.Offset; lag >= 0 || r.isPoint(next) {
					a.precede(k, next, lag, places)
				}
			}
		}
	}
}

func (r *scheduleReader) isPoint(activity int) bool {
	return !slices.ContainsFunc(r.Activities[activity].Modes, func(m Mode) bool { return len(m.Uses) > 0 })
}

func (a *Activity) precede(mode, next int, lag int64, places map[int]int) {
	if _, isKnown := places[next]; !isKnown {
		places[next], a.Successors = len(a.Successors), append(a.Successors, int32(next))
		for k := range a.Modes {
			a.Modes[k].Lags = append(a.Modes[k].Lags, Unrelated)
		}
	}
	a.Modes[mode].Lags[places[next]] = lag
}

// sort puts the activities in order, and drops the precedences that close cycles.
func (r *scheduleReader) sort() {
	count := len(r.Activities)
	var order []int32
	components := graph.NewComponents(count, func(node, i int32) (int32, bool) {
		if next := r.Activities[node].Successors; int(i) < len(next) {
			return next[i], true
		}
		return 0, false
	})
	for i := range slices.Backward(r.Activities) {
		components.From(int32(i), func(nodes []int32) {
			order = append(order, slices.SortedFunc(slices.Values(nodes), func(a, b int32) int {
				return cmp.Compare(r.Activities[b].Release, r.Activities[a].Release)
			})...)
		})
	}
	slices.Reverse(order)
	ranks, sorted := make([]int32, count), make([]Activity, count)
	for rank, i := range order {
		ranks[i], sorted[rank] = int32(rank), r.Activities[i]
	}
	for rank := range sorted {
		a := &sorted[rank]
		for k, next := range slices.Backward(a.Successors) {
			if a.Successors[k] = ranks[next]; int(ranks[next]) <= rank {
				a.Successors = slices.Delete(a.Successors, k, k+1)
				for m := range a.Modes {
					a.Modes[m].Lags = slices.Delete(a.Modes[m].Lags, k, k+1)
				}
			}
		}
	}
	r.Activities = sorted
}
