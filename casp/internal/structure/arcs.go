package structure

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A routeReader fills in a fleet by probing each arc.
type routeReader struct {
	*Structure
	*Fleet
	probe  *probe
	tariff *tariff
	// gauges has the variables that measure a quantity at a stop.
	gauges map[model.Var]gauge
	// drafts has each quantity twice: as it is, and negated.
	drafts []draft
	tracer *tracer
}

// read reports whether the arcs differ in their costs.
func (r *routeReader) read() bool {
	if r.Costs = newMatrix(len(r.Stops), Forbidden); r.Places != nil {
		return r.readPlaces()
	}
	r.findGauges()
	loads := r.findLoads()
	for from := range r.Stops {
		idle := r.idleCost(from)
		for to := range r.Stops {
			if r.supposeArc(from, to) {
				r.Costs.Row(from)[to] = r.tariff.price(r.probe) - idle
				r.traceArc(from, to)
				loads.note(from, to)
			}
		}
		if r.probe.isSpent() {
			return false
		}
	}
	r.findDepots()
	r.finishQuantities()
	r.Quantities = append(r.Quantities, loads.quantities()...)
	return r.hasCosts()
}

func (r *routeReader) supposeArc(from, to int) bool {
	exit, value := r.Stops[from].Exit(0), r.Stops[to].Value
	if exit.Coef == 0 {
		return from != to && r.probe.suppose()
	}
	return from != to && r.probe.suppose(Choice{exit, value})
}

// idleCost returns what a stop costs on a route that does not visit it.
func (r *routeReader) idleCost(stop int) int64 {
	if s := &r.Stops[stop]; len(s.Exits) > 1 && r.probe.suppose(Choice{s.Exit(0), s.Value}) {
		return r.tariff.price(r.probe)
	}
	return 0
}

// readPlaces takes the costs of all arcs from those between two places in the middle.
func (r *routeReader) readPlaces() bool {
	middle := r.Places[len(r.Places)/2:]
	var alone []int64
	for _, stop := range r.Stops {
		r.probe.suppose(Choice{middle[0], stop.Value})
		alone = append(alone, r.tariff.price(r.probe))
	}
	for from, a := range r.Stops {
		for to, b := range r.Stops {
			if from != to && r.probe.suppose(Choice{middle[0], a.Value}, Choice{middle[1], b.Value}) {
				r.Costs.Row(from)[to] = r.tariff.price(r.probe) - alone[from] - alone[to]
			}
		}
		if from == leastStops-1 && !r.hasCosts() || r.probe.isSpent() {
			return false
		}
	}
	r.readEnds()
	return true
}

// readEnds prices the arcs of a stop that has the first place for good, and so is never in the middle.
func (r *routeReader) readEnds() {
	first := slices.IndexFunc(r.Stops, func(s Stop) bool { return r.Places[0] == model.Const(s.Value) })
	for other := 0; first >= 0 && other < len(r.Stops); other++ {
		if value := r.Stops[other].Value; other != first && r.probe.suppose(Choice{r.Places[1], value}) {
			r.Costs.Row(first)[other] = r.tariff.price(r.probe)
		}
		if value := r.Stops[other].Value; other != first && r.probe.suppose(Choice{r.Places[len(r.Places)-1], value}) {
			r.Costs.Row(other)[first] = r.tariff.price(r.probe)
		}
	}
}

func (r *routeReader) hasCosts() bool {
	varied := 0
	for from := range r.Stops {
		row := slices.DeleteFunc(slices.Clone(r.Costs.Row(from)), func(cost int64) bool { return cost == Forbidden })
		if len(row) > 0 && slices.Min(row) < slices.Max(row) {
			varied++
		}
	}
	return varied >= leastStops/2
}

// findDepots takes those stops through which no quantity passes, and that are next to many others. Without quantities there is just one tour.
func (r *routeReader) findDepots() {
	if r.Depots != nil || len(r.drafts) == 0 {
		return
	}
	isPassed, passed := make([]bool, len(r.Stops)), 0
	for _, d := range r.drafts {
		for stop, isMain := 0, d.isMain(); isMain && stop < len(isPassed); stop++ {
			if d.enters[stop] && d.leaves[stop] && !isPassed[stop] {
				isPassed[stop], passed = true, passed+1
			}
		}
	}
	for stop := 0; passed > 0 && stop < len(isPassed); stop++ {
		entering, leaving := 0, 0
		for other := range r.Stops {
			if r.Costs.At(other, stop) != Forbidden && isPassed[other] {
				entering++
			}
			if r.Costs.At(stop, other) != Forbidden && isPassed[other] {
				leaving++
			}
		}
		if !isPassed[stop] && 4*min(entering, leaving) > passed {
			r.Depots = append(r.Depots, stop)
		}
	}
}
