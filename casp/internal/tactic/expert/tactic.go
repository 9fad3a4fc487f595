package expert

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Search is the tactic of an expert. It needs a plain goal that minimises, and a disposable kernel.
type Search struct {
	*tactic.Worker
	name string
	desk *Desk
	// isAlone tells that the kernel admits solutions that are no better than the best.
	isAlone              bool
	decisions, followers []model.Var
	step, turns          int64
	// seen is the best solution that it knows of.
	seen *tactic.Incumbent
	// surplus is what the latest confirmed plan cost beyond its score, if isPriced.
	surplus  int64
	isPriced bool
	// due is the tick of the desk before which it proposes nothing, and paidAt that of its last better solution, which cost paidCost.
	due, paidAt, paidCost int64
	facts                 []kernel.Fact
	wishes                []search.Wish
}

var _ tactic.Rater = (*Search)(nil)

// turnTicks is the length of a turn, for each conflict of a step.
const turnTicks = 20_000

// New returns the tactic of the expert that is seated at a desk.
func New(w *tactic.Worker, isAlone bool, name string, desk *Desk, step int64) *Search {
	r := &Search{Worker: w, name: name, desk: desk, isAlone: isAlone, step: step}
	r.decisions, r.followers = desk.expert.Scope()
	desk.referee = referee{known: w.Structure, costs: w.Board.Level().Terms, scope: slices.Concat(r.decisions, r.followers)}
	return r
}

// Promise implements [tactic.Rater]. Runs pay near their ends, so its patience grows with the time that it has paid for.
func (r *Search) Promise(float64) float64 {
	const least, perPair, perVariable, lengthening, polish = 0.02, 200, 2000, 2, 0.02
	size := float64(len(r.decisions) + len(r.followers))
	patience := min(perPair*size*size, 3e7+perVariable*size) + lengthening*float64(r.paidAt)
	promise := min(1, patience/float64(r.desk.Ticks+1))
	// It fades faster once other tactics have done more than polish its solutions.
	if r.paidAt == 0 || float64(r.paidCost-r.Board.Cost(r.Board.Best())) > polish*math.Abs(float64(r.paidCost)) {
		promise *= promise
	}
	// Within a narrow gap there is little left to find.
	if best := r.Board.Best(); best != nil {
		cost := float64(r.Board.Cost(best))
		promise *= min(1, 0.2+(cost-float64(r.Board.Lower()))/(r.Board.Tuning.NarrowGap*math.Abs(cost)+1))
	}
	return max(least, promise)
}

// Step implements [tactic.Tactic].
func (r *Search) Step() (reward float64) {
	d, start := r.desk, r.desk.Ticks
	defer func() { r.S.Spend(d.Ticks - start) }()
	if best := r.Board.Best(); best != r.seen {
		r.follow(best)
	}
	length := turnTicks * r.step
	if r.turns++; r.turns == 1 {
		length /= 10
	}
	d.expert.Work(d.Ticks + length)
	// While there is no solution, the kernel may be able to mend a plan that the expert cannot.
	const stuck = 10
	if !d.isFresh || d.Ticks < r.due || !d.Record.IsSound() && (r.seen != nil || r.turns < stuck) || !r.prepare() {
		return 0
	}
	// The kernel gets one tick in thrift, but an early objection must not hold back all that follows.
	const thrift = 5
	before := r.S.Ticks()
	if d.isFresh = false; !r.isPriced || r.seen == nil || d.Record.Cost+r.surplus < r.Board.Cost(r.seen) {
		reward = r.propose()
	}
	spent := r.S.Ticks() - before
	if r.due = d.Ticks + min(thrift*spent, (d.Ticks+spent)/3); reward > 0 {
		r.paidAt, r.paidCost = d.Ticks, r.Board.Cost(r.seen)
	}
	return reward
}

// follow moves to the solution of another tactic, unless the expert knows a better one.
func (r *Search) follow(best *tactic.Incumbent) {
	d, isFirst := r.desk, r.seen == nil
	r.seen = best
	switch {
	case isFirst && d.IsRefereed():
		r.object(false)
	case r.turns > 0 && !d.Record.IsSound(), r.isPriced && r.Board.Cost(best) < d.Record.Cost+r.surplus:
		d.expert.Load(best.Values)
	}
}

func (r *Search) prepare() bool {
	if !r.isAlone && !r.TakeTurn(r, r.name) {
		return false
	}
	r.S.Backtrack(0)
	return r.S.Propagate() == kernel.Fixpoint
}

// propose has the kernel confirm the best plan, or else repair it.
func (r *Search) propose() (reward float64) {
	d := r.desk
	found := r.complete(d.referee.scope, nil)
	isConfirmed := found != nil
	if found == nil && len(r.followers) > 0 {
		found = r.complete(r.decisions, r.followers)
	}
	isKept := found != nil && !slices.ContainsFunc(r.decisions, func(v model.Var) bool { return found.Values[v] != d.Best[v] })
	if found == nil {
		found = r.repair()
	}
	if found != nil {
		found.IsOfMany = true
		if reward = r.Submit(found, r.name); reward > 0 {
			r.seen = found
		}
	}
	if !isKept {
		r.object(false)
		return reward
	}
	surplus := r.Board.Cost(found) - d.Record.Cost
	if r.isPriced && surplus == r.surplus {
		return reward
	}
	const mild = 0.02
	switch loss := surplus - r.surplus; {
	case !isConfirmed && d.TimesCost && float64(loss) <= mild*math.Abs(float64(d.Record.Cost)):
		// A few delays mend such plans, at less cost than to shun them would have.
		d.Record.Cost += max(loss, 0)
	case !isConfirmed && d.TimesCost:
		r.object(false)
	case r.isPriced:
		r.object(true)
	default:
		r.surplus, r.isPriced = surplus, true
	}
	return reward
}

// object tells the referee that the best plan was not as good as it seemed, and has the expert go on from a solution.
func (r *Search) object(reprices bool) {
	d := r.desk
	plan := slices.Clone(d.Best)
	var sound model.Assignment
	if r.seen != nil {
		d.expert.Load(r.seen.Values)
		sound = slices.Clone(r.seen.Values)
		d.expert.Write(sound)
	}
	changed, ticks := d.referee.learn(plan, sound, reprices)
	r.S.Spend(ticks)
	d.Record, r.isPriced = Worst, r.isPriced && !changed && !reprices
	if sound != nil {
		plan = sound
	}
	d.expert.Load(plan)
	d.isFresh = sound != nil && changed
}

// complete returns a solution in which some variables have the values of the best plan, and others come as near as they can.
func (r *Search) complete(fixed, wished []model.Var) *tactic.Incumbent {
	defer r.S.Backtrack(0)
	if !r.S.Suppose(r.fixings(fixed)...) {
		return nil
	}
	return r.dive(wished)
}

// repair keeps as many decisions as fit, of a part that it draws.
func (r *Search) repair() *tactic.Incumbent {
	defer r.S.Backtrack(0)
	kept := slices.Clone(r.decisions)
	r.Rand.Shuffle(len(kept), func(i, j int) { kept[i], kept[j] = kept[j], kept[i] })
	r.Keep(r.fixings(kept[:int(float64(len(kept))*(1-math.Pow(r.Rand.Float64(), 2)/2))]), r.S.Ticks()+10*turnTicks*r.step)
	return r.dive(r.followers)
}

func (r *Search) fixings(variables []model.Var) []kernel.Fact {
	r.facts = r.facts[:0]
	for _, v := range variables {
		x := r.Operand(v.View())
		r.facts = append(r.facts, x.Leq(r.desk.Best[v]), x.Geq(r.desk.Best[v]))
	}
	return r.facts
}

// dive grants the least wishes first, as those are the earliest times, and then keeps the costs low.
func (r *Search) dive(wished []model.Var) *tactic.Incumbent {
	r.wishes = r.wishes[:0]
	for _, v := range wished {
		r.wishes = append(r.wishes, search.Wish{Operand: r.Operand(v.View()), Value: r.desk.Best[v]})
	}
	slices.SortStableFunc(r.wishes, func(a, b search.Wish) int { return cmp.Compare(a.Value, b.Value) })
	for _, x := range r.Objective().Terms {
		r.wishes = append(r.wishes, search.Wish{Operand: x, Value: math.MinInt64})
	}
	for _, v := range r.decisions {
		r.Suggest(r.Operand(v.View()), r.desk.Best[v])
	}
	r.S.Confine()
	defer r.S.Release()
	if r.Dive(search.Plan{Policy: kernel.Policy{Guided: true}, Wishes: r.wishes, Conflicts: r.step + 10, Ticks: 10 * turnTicks * r.step}) != search.Found {
		return nil
	}
	return r.Solution()
}
