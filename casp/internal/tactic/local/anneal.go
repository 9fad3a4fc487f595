package local

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// An Annealer improves a solution by simulated annealing (Kirkpatrick, Gelatt and
// Vecchi, 1983). Violations are allowed at a price. The temperature follows a falling
// rate of accepted setbacks, so it needs no knowledge of the model's scale.
type Annealer struct {
	*Walker
	tariff
	// movable has the free variables.
	movable []model.Var
	// agility is the most by which a move changes the temperature.
	temperature, agility float64
	// A run cools from the rate heat to coldest, between two ticks.
	heat       float64
	from, upTo int64
	kinds      [openings]merit
	// cooled is the best solution of the run's second half, which costs cooledCost.
	cooled     model.Assignment
	cooledCost int64
	// The run began at home, which costs startCost, and met no solution dearer than peakCost.
	startCost, peakCost int64
	// detour has the changes since the last solution, and astray counts the rounds.
	detour           []savedValue
	astray, patience int
}

// A merit is what a way to begin a move has lately brought and cost.
type merit struct{ accepted, ticks float64 }

// The ways to begin a move.
const (
	byStirring = iota
	bySwapping
	byCost
	byRepair
	openings
)

const (
	// firstRun is the ticks of the first run for each free variable. Later ones take
	// longer, in the end by the factor lengthening.
	firstRun, lengthening = 150_000, 1.6
	// A run accepts at most the share hottest of setbacks, and at last coldest.
	hottest, coldest = 0.25, 3e-3
	// cooling is how fast the temperature follows that share, once the part warmUp of a run is over.
	cooling, warmUp = 0.05, 0.1
	// noHarm is what rounding may leave of violations that came and went within a move.
	noHarm = 1e-7
	// A round has so many moves.
	round = 32
)

// patiences are the rounds without a solution after which runs, in turn, go back
// to the last. Some models need long detours, and in others those never end.
var patiences = [...]int{10, 300}

// NewAnnealer returns an annealer of n.
func NewAnnealer(n *Network, random *rand.Rand) *Annealer {
	a := &Annealer{Walker: NewWalker(n, random), temperature: 1}
	a.slides = true
	for v := range n.domains {
		if x := model.Var(v); n.definer[v] == free && !n.isFixed(x.View()) && len(n.uses[v])+len(n.triggers[v])+len(n.tallies[v])+int(truth(n.isCell[v])) > 0 {
			a.movable = append(a.movable, x)
		}
	}
	return a
}

// Anneal moves until a tick or the end of the run, and returns the best
// assignment that it met which costs less than a ceiling, or nil.
func (a *Annealer) Anneal(until, ceiling int64) (found model.Assignment) {
	for a.ticks < min(until, a.upTo) {
		progress := float64(a.ticks-a.from) / float64(a.upTo-a.from)
		rate, met := a.heat*math.Pow(coldest/a.heat, progress), false
		if a.agility = cooling; progress < warmUp {
			a.agility *= 5
		}
		for range round {
			a.attempt(rate)
			if len(a.violated) > 0 {
				continue
			}
			if met = true; a.Cost() < ceiling {
				found, ceiling = a.copyTo(found), a.Cost()
			}
			a.peakCost = max(a.peakCost, a.Cost())
			if progress > 0.5 && a.Cost() < a.cooledCost {
				a.cooled, a.cooledCost = a.copyTo(a.cooled), a.Cost()
			}
		}
		a.adjustPrices(met)
		if a.astray++; a.astray > a.patience {
			a.retreat()
		}
	}
	return found
}

func (a *Annealer) copyTo(values model.Assignment) model.Assignment {
	a.ticks += int64(len(a.values) / 8)
	return append(values[:0], a.values...)
}

// IsCold reports whether the run is over.
func (a *Annealer) IsCold() bool { return a.ticks >= a.upTo }

// recovered reports whether the run ended far from where it began, and won back nearly all
// that the heat had cost. Such runs find good solutions anew, and longer ones find better.
func (a *Annealer) recovered() bool {
	const far, lost = 0.25, 0.1
	moved := 0
	for _, v := range a.movable {
		moved += int(truth(int(v) < len(a.home) && a.home[v] != a.cooled[v]))
	}
	start := float64(a.startCost)
	return float64(moved) > far*float64(len(a.movable)) && float64(a.cooledCost)-start <= lost*(float64(a.peakCost)-start)
}

// keep commits a move, and remembers the way back to the last solution.
func (a *Annealer) keep() {
	for _, saved := range a.savedValues {
		if a.isSettable(saved.v) {
			a.detour = append(a.detour, saved)
		}
	}
	if a.commit(); len(a.violated) == 0 {
		a.detour, a.astray = a.detour[:0], 0
	}
}

// retreat goes back to the last solution, and makes what it could not repair dearer.
func (a *Annealer) retreat() {
	for _, i := range a.violated {
		a.surcharge(i, 2)
	}
	for _, saved := range slices.Backward(a.detour) {
		a.set(saved.v, saved.value)
	}
	a.settle()
	a.commit()
	a.scalePrice(1.2)
	a.detour, a.astray = a.detour[:0], 0
}

// Reheat begins a run from a solution.
func (a *Annealer) Reheat(best model.Assignment) {
	a.cooled, a.cooledCost = nil, math.MaxInt64
	a.Follow(best)
	a.startCost, a.peakCost = a.Cost(), a.Cost()
	a.detour, a.astray = a.detour[:0], 0
	a.runs++
	length := firstRun * max(float64(a.runs), math.Pow(lengthening, float64(min(a.runs-1, 30))))
	a.from, a.upTo = a.ticks, a.ticks+int64(length)*int64(min(len(a.movable), 1000))
	a.heat = hottest * math.Pow(0.4, float64((a.runs+1)%3))
	a.patience = patiences[a.runs%len(patiences)]
	if a.runs == 1 && len(a.movable) > 0 {
		a.setFirstPrices()
	}
}

// attempt makes a move, and goes on to repair what it broke until the harm is acceptable.
func (a *Annealer) attempt(rate float64) {
	kind, start, before := a.chooseOpening(), a.ticks, float64(a.Cost())
	allowed := a.temperature * a.random.ExpFloat64()
	energy := func() float64 { return float64(a.Cost()) - before + a.price*a.harm }
	a.ticks += 30
	a.open(kind)
	for more := a.random.IntN(1 + a.random.IntN(longestChain)); more > 0 && energy() > allowed; more-- {
		harmed := a.mostHarmed()
		if harmed < 0 || !a.extend(a.propose(harmed)) {
			break
		}
	}
	m, rise := &a.kinds[kind], energy()
	isSetback := rise > noHarm && math.Abs(a.harm) < noHarm
	if isSetback {
		a.temperature *= 1 + a.agility*rate
	}
	switch {
	case rise > allowed || len(a.savedValues) == 0:
		a.undo()
	case isSetback:
		a.temperature = max(a.temperature*(1-a.agility), 1e-3)
		fallthrough
	default:
		m.accepted += 0.1 + float64(truth(rise != 0))
		a.keep()
	}
	if m.ticks += float64(a.ticks - start); m.ticks > 1e7 {
		m.accepted, m.ticks = m.accepted/2, m.ticks/2
	}
}

// chooseOpening takes the better of two.
func (a *Annealer) chooseOpening() int {
	count := openings - int(truth(len(a.violated) == 0))
	i, j := a.random.IntN(count), a.random.IntN(count)
	if x, y := a.kinds[i], a.kinds[j]; (x.accepted+1)*y.ticks < (y.accepted+1)*x.ticks {
		return j
	}
	return i
}

func (a *Annealer) open(kind int) {
	a.chain = a.chain[:0]
	v := a.movable[a.random.IntN(len(a.movable))]
	switch kind {
	case byStirring:
		a.extend(a.nudge(v))
	case bySwapping:
		if other := a.neighbour(v); other != 0 && a.values[other] != a.values[v] {
			own := a.values[v]
			a.extend(change{v, a.nearest(v, a.values[other])})
			a.extend(change{other, a.nearest(other, own)})
		}
	case byCost:
		a.extend(a.trace(a.aim(a.cost, a.Cost()-1)))
	default:
		a.extend(a.propose(a.violated[a.random.IntN(len(a.violated))]))
	}
}

// nudge returns a change to any other value or, as often, to one nearby.
func (a *Annealer) nudge(v model.Var) change {
	const narrow = 8
	width := uint64(a.hi[v] - a.lo[v])
	if width <= narrow || a.random.IntN(2) == 0 {
		return a.stir(v.View())
	}
	step := 1 + a.random.Int64N(int64(width>>(1+a.random.IntN(bits.Len64(width)-1))))
	return a.aim(v.View(), a.values[v]+step*(2*a.random.Int64N(2)-1))
}

// neighbour returns a free variable that meets v in a node, or 0. It goes with
// the flow of values for a few steps, and then against it.
func (a *Annealer) neighbour(v model.Var) model.Var {
	for at, steps := v, 0; steps < len(a.queues); steps++ {
		count := len(a.uses[at]) + len(a.triggers[at])
		if count == 0 {
			break
		}
		var i int32
		if k := a.random.IntN(count); k < len(a.uses[at]) {
			i = a.uses[at][k].node
		} else {
			i = a.triggers[at][k-len(a.uses[at])].node
		}
		a.ticks += 10
		if c := &a.nodes[i]; c.output == 0 || len(c.terms) > 2 && a.random.IntN(4) > 0 {
			return a.trace(a.stir(a.pick(c.terms, func(x model.View) bool { return x.Var != at && x.Var != c.output }))).v
		}
		at = a.nodes[i].output
	}
	return a.movable[a.random.IntN(len(a.movable))]
}
