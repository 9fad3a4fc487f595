package structure

import "github.com/clingcon-go/clingcon-go/model"

// knapsacks are the sums that limit what one vehicle visits, where each has a circuit of its own.
type knapsacks struct {
	*routeReader
	sums []knapsack
}

type knapsack struct {
	*tariff
	// room is what its limit leaves on an empty route, idle what each stop adds there, and gaps what each arc adds beyond that.
	room int64
	idle []int64
	gaps Matrix
}

// findLoads takes the long sums whose terms all follow from the exits of the first vehicle.
func (r *routeReader) findLoads() *knapsacks {
	const most = 4
	found := &knapsacks{routeReader: r}
	if len(r.Stops[0].Exits) == 1 {
		return found
	}
	empty, isOwn := make(model.Assignment, len(r.Model.Domains)), make([]bool, len(r.Model.Domains))
	for _, stop := range r.Stops[:r.Depots[0]+1] {
		r.probe.suppose(Choice{stop.Exit(0), stop.Value})
		for _, v := range r.probe.fixed {
			empty[v], isOwn[v] = r.probe.values[v], true
		}
	}
	for _, p := range r.Model.Constraints {
		if terms, room, ok := r.limit(p, isOwn); ok && len(found.sums) < most {
			k := knapsack{tariff: newTariff(r.Model, terms), room: room, gaps: newMatrix(len(r.Stops), 0)}
			for _, x := range terms {
				k.room -= empty.Value(x)
			}
			found.sums = append(found.sums, found.withIdle(k))
		}
	}
	return found
}

// limit reads a sum of own variables that is at most a bound, or equal to one more variable.
func (r *routeReader) limit(p model.Posted, isOwn []bool) (terms []model.View, room int64, ok bool) {
	sum, ok := p.Constraint.(model.Linear)
	if !ok || p.If != model.True || sum.Relation == model.NotEqual || len(sum.Terms) < leastStops {
		return nil, 0, false
	}
	var total model.View
	for _, x := range sum.Terms {
		if isOwn[x.Var] {
			terms = append(terms, x)
		} else {
			total = x
		}
	}
	if room = sum.Bound; total.Coef > 0 && sum.Relation == model.Equal {
		for i, x := range terms {
			terms[i] = x.Neg()
		}
		room, total = -room, total.Neg()
	}
	least, _ := r.window(total)
	return terms, room - least, len(terms) >= len(sum.Terms)-1
}

func (k *knapsacks) withIdle(sum knapsack) knapsack {
	for _, stop := range k.Stops {
		k.probe.suppose(Choice{stop.Exit(0), stop.Value})
		sum.idle = append(sum.idle, sum.price(k.probe))
	}
	return sum
}

// note records what the arc that has been supposed adds to each sum.
func (k *knapsacks) note(from, to int) {
	for i := range k.sums {
		sum := &k.sums[i]
		sum.gaps.Row(from)[to] = sum.price(k.probe) - sum.idle[from]
	}
}

func (k *knapsacks) quantities() (all []Quantity) {
	count := len(k.Stops)
	for _, sum := range k.sums {
		q := Quantity{Gaps: sum.gaps, Lo: make([]int64, count), Hi: make([]int64, count), Views: make([]model.View, count), Binds: true}
		for stop := range k.Depots[0] {
			q.Lo[stop], q.Hi[stop] = -Moderate, Moderate
			for _, depot := range k.Depots {
				q.Gaps.Row(stop)[depot] -= sum.room
			}
		}
		for _, from := range k.Depots {
			for _, to := range k.Depots {
				q.Gaps.Row(from)[to] = Unrelated
			}
		}
		all = append(all, q)
	}
	return all
}
