package neighbourhood

import (
	"cmp"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/model"
)

// addRoutes makes a family of the successors of each circuit, and of what looks like one.
func (s *Shape) addRoutes() {
	const most = 2
	for _, route := range slices.Concat(s.known.Routes(), s.known.LikelyRoutes()) {
		if f := newFamily(s.model, route.Next); len(f.views) >= smallFamily && len(s.routes) < most {
			f.next, f.lengths = route.Next, findLengths(s.known, f)
			s.routes = append(s.routes, f)
		}
	}
}

// findLengths returns the lookup of each member, or nil unless enough have one.
func findLengths(known *structure.Structure, f *family) []model.Element {
	lengths, found := make([]model.Element, len(f.views)), 0
	for i, x := range f.views {
		if lookup, ok := known.Lookup(x.Var); ok {
			lengths[i], found = lookup, found+1
		}
	}
	if 3*found < len(f.views) {
		return nil
	}
	return lengths
}

// length returns that of the arc from member i to a node, if it is known.
func (d *draw) length(i, node int) (int64, bool) {
	lookup, x := &d.family.lengths[i], d.family.views[i]
	at := lookup.Index.Coef*((int64(node)-x.Offset)/x.Coef) + lookup.Index.Offset
	if at < 0 || at >= int64(len(lookup.Array)) {
		return 0, false
	}
	return d.values.Value(lookup.Array[at]), true
}

// nearby frees the arcs into and out of the nodes that are nearest to one with
// a long arc (Shaw, "Using Constraint Programming and Local Search Methods to
// Solve Vehicle Routing Problems", 1998).
func (d *draw) nearby(count int) {
	const rivals, copies = 3, 2
	f, centre, longest := d.family, 0, int64(0)
	for _, i := range d.order[:rivals] {
		if length, _ := d.length(i, int(d.value(i))); length >= longest {
			centre, longest = i, length
		}
	}
	d.stops = d.stops[:0]
	for _, i := range d.order {
		if length, known := d.length(centre, int(d.value(i))); known {
			d.stops = append(d.stops, stop{i, length})
		}
	}
	slices.SortStableFunc(d.stops, func(a, b stop) int { return cmp.Compare(a.distance, b.distance) })
	d.effort += 100 * int64(len(d.stops))
	d.free(centre)
	for k, near := range d.stops {
		// A depot has a node for each vehicle, which would crowd out the rest.
		if len(d.freed) >= count || k >= copies && near.distance == d.stops[k-copies].distance {
			continue
		}
		d.free(near.entry)
		if node := d.value(near.entry); node >= 0 && node < int64(len(f.next)) {
			if i, open := f.place[f.next[node].Var]; open {
				d.free(i)
			}
		}
	}
}

// A stop is a node, named by the member that leads to it.
type stop struct {
	entry    int
	distance int64
}

// stretches frees a few stretches of the route, and some of the nodes that it skips.
func (d *draw) stretches(count int) {
	next := d.family.next
	for pieces := 1 + d.random.IntN(4); pieces > 0; pieces-- {
		node, goal := d.random.IntN(len(next)), len(d.freed)+(count-len(d.freed))/pieces
		for steps := 0; len(d.freed) < goal && steps < len(next); steps++ {
			if i, open := d.family.place[next[node].Var]; open {
				d.free(i)
			}
			if to := d.values.Value(next[node]); to == int64(node) || to < 0 || to >= int64(len(next)) {
				node = d.random.IntN(len(next))
			} else {
				node = int(to)
			}
		}
	}
}
