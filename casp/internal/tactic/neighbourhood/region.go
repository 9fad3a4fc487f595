package neighbourhood

import "github.com/clingcon-go/clingcon-go/model"

// connected frees a region around a random variable.
func (d *draw) connected(count int) {
	if len(d.family.views) > 0 {
		d.spread(d.family.views[d.random.IntN(len(d.family.views))].Var, count)
	}
}

// costly frees regions around terms of the objective that cost more than they must.
func (d *draw) costly(count int) {
	const tournament, regions = 4, 3
	for region := 1; region <= regions; region++ {
		var worst model.View
		excess := -1.0
		for range tournament {
			x := d.shape.costs[d.random.IntN(len(d.shape.costs))]
			least, _, _ := d.shape.model.Bounds(x)
			if own := float64(d.values.Value(x)) - float64(least); own > excess {
				worst, excess = x, own
			}
		}
		d.spread(worst.Var, count*region/regions)
	}
}

// spread frees the members nearest to a variable, until count are free. It
// follows only a few edges of a busy node, which tell little about nearness.
func (d *draw) spread(from model.Var, count int) {
	const fanOut = 12
	g := d.shape.graph
	d.beginVisit()
	d.visited[from] = d.visit
	d.queue = append(d.queue[:0], int32(from))
	for head := 0; head < len(d.queue) && len(d.freed) < count; head++ {
		node := d.queue[head]
		if int(node) < len(d.values) {
			if i, member := d.family.place[model.Var(node)]; member {
				d.free(i)
			}
		}
		next := g.Of(node)
		for i := range min(len(next), fanOut) {
			if len(next) > fanOut {
				i = d.random.IntN(len(next))
			}
			if d.visited[next[i]] != d.visit {
				d.visited[next[i]] = d.visit
				d.queue = append(d.queue, next[i])
			}
		}
	}
	d.effort += 8 * int64(len(d.queue))
}

func (d *draw) beginVisit() {
	if d.visited == nil {
		d.visited = make([]uint32, d.shape.graph.Nodes())
	}
	d.visit++
}
