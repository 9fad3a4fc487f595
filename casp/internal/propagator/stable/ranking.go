package stable

// A ranking is how urgently the domain heuristic wants an atom decided.
type ranking struct {
	level  int
	score  float64
	number int32
}

func (a ranking) before(b ranking) bool {
	if a.level != b.level {
		return a.level > b.level
	}
	return a.score > b.score || a.score == b.score && a.number < b.number
}

// rankings is a heap with the most urgent first. container/heap would allocate
// at each decision.
type rankings []ranking

func (q rankings) order() {
	for i := len(q)/2 - 1; i >= 0; i-- {
		q.sink(i)
	}
}

func (q rankings) sink(i int) {
	for child := 2*i + 1; child < len(q); i, child = child, 2*child+1 {
		if child+1 < len(q) && q[child+1].before(q[child]) {
			child++
		}
		if !q[child].before(q[i]) {
			return
		}
		q[i], q[child] = q[child], q[i]
	}
}

func (q *rankings) push(r ranking) {
	*q = append(*q, r)
	for i := len(*q) - 1; i > 0 && r.before((*q)[(i-1)/2]); i = (i - 1) / 2 {
		(*q)[i], (*q)[(i-1)/2] = (*q)[(i-1)/2], r
	}
}

func (q *rankings) pop() {
	last := len(*q) - 1
	(*q)[0], *q = (*q)[last], (*q)[:last]
	q.sink(0)
}
