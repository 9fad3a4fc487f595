package local

import "slices"

// A tariff sets what an [Annealer] pays for violations: a price for all nodes, times the
// weight of each. Both stay bounded. Were a violation ever cheap beside the temperature,
// chance alone would keep a few of a large model's nodes violated all the time.
type tariff struct {
	// dearest is the most that one change was seen to alter the cost.
	price, dearest float64
	// surcharged has the nodes whose weights are above their units.
	surcharged []int32
	rounds     int
}

const (
	// After each round the price falls if that met a solution, and else it rises, as do
	// the weights of some violated nodes.
	discount, inflation, surtax = 0.995, 1.002, 1.1
	// The price is at least so many temperatures, and at most so many times the dearest change.
	leastPrice, mostPrice = 6, 10
	// Every rebatePeriod rounds the weights shrink by the factor rebate.
	rebatePeriod, rebate = 16, 0.992
	// mostWeight is in units.
	mostWeight = 1e6
)

// setFirstPrices makes a violation dearer than anything that a move gains.
func (a *Annealer) setFirstPrices() {
	a.dearest = 1
	for range 4 * round {
		before := a.Cost()
		a.open(byStirring)
		a.dearest = max(a.dearest, float64(distance(a.Cost(), before)))
		a.undo()
	}
	a.price, a.temperature = a.dearest, a.dearest/100
	for i, unit := range a.units {
		a.gauges[i].weight = unit
	}
}

// adjustPrices ends a round, which may have met a solution.
func (a *Annealer) adjustPrices(met bool) {
	const mostRaised = 16
	if met {
		a.scalePrice(discount)
	} else {
		a.scalePrice(inflation)
		for range min(len(a.violated), mostRaised) {
			a.surcharge(a.violated[a.random.IntN(len(a.violated))], surtax)
		}
	}
	if a.rounds++; a.rounds%rebatePeriod != 0 {
		return
	}
	a.ticks += int64(len(a.surcharged))
	a.surcharged = slices.DeleteFunc(a.surcharged, func(i int32) bool {
		g := &a.gauges[i]
		g.weight = max(g.weight*rebate, a.units[i])
		return g.weight == a.units[i]
	})
}

func (a *Annealer) scalePrice(factor float64) {
	a.price = max(min(a.price*factor, mostPrice*a.dearest), leastPrice*a.temperature)
}

func (a *Annealer) surcharge(i int32, factor float64) {
	g := &a.gauges[i]
	if g.weight == a.units[i] {
		a.surcharged = append(a.surcharged, i)
	}
	g.weight = min(g.weight*factor, mostWeight*a.units[i])
}
