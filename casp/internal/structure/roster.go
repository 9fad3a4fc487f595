package structure

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
	"maps"
)

// A Roster is a matrix within a model, whose rows have rules of their own and meet in sums
// over its columns. It is a guide for search, and may say less than the model does.
type Roster struct {
	Rows    []Row
	Columns []Tally
	// Links has the other constraints between rows, by their indices.
	Links []int
}

// A Row has its cells in an order in which each rule spans few of them. Its sums that span many are tallies.
type Row struct {
	Cells   []Cell
	Rules   []int
	Tallies []Tally
}

// A tie is a constraint on several cells.
type tie struct {
	constraint int
	cells      []int32
	// isSum marks one that may be a tally, whose slack is not among its cells, and isColumn one that crosses the rows.
	isSum, isColumn bool
	slack           []model.View
}

type rosterReader struct {
	*Structure
	probe   *probe
	tariff  *tariff
	scratch model.Assignment
	cells   []Cell
	cellOf  []int32
	ties    []tie
}

const leastRows, leastCells = 3, 5

// MayBeRoster is a quick test that any model with a roster passes.
func (s *Structure) MayBeRoster() bool {
	const mostVariables = 1 << 20
	return len(s.Model.Domains) <= mostVariables && len(s.Routes())+len(s.Resources()) == 0 && s.Profile().Sums >= leastRows+leastCells
}

// Roster returns the matrix whose cells and columns make up an objective, or nil.
func (s *Structure) Roster(objective []model.View) *Roster {
	const shortSum = 4
	costs, opened := s.open(objective)
	r := &rosterReader{Structure: s, probe: newProbe(s.Model, shortSum), tariff: newTariff(s.Model, costs), scratch: make(model.Assignment, len(s.Model.Domains))}
	r.probe.budget = min(mostEffort, 1<<20+50*int64(s.Graph().Len()))
	r.findCells()
	if r.probe.isSpent() {
		return nil
	}
	r.findTies(opened)
	r.findColumns()
	if found := r.assemble(r.findRows()); !r.probe.isSpent() && len(found.Rows) >= leastRows && len(found.Columns) >= leastCells {
		return found
	}
	return nil
}

func (r *rosterReader) findTies(opened map[int]bool) {
	const leastLong = 4
	m := r.Model
	for i, p := range m.Constraints {
		t, wide, hasInteger := tie{constraint: i}, 0, false
		visit := func(x model.View) {
			switch cell := r.cellOf[x.Var]; {
			case isFixed(m, x):
			case cell < 0:
				wide++
			default:
				t.cells, hasInteger = append(t.cells, cell), hasInteger || r.isInteger(x.Var)
			}
		}
		visit(p.If.View())
		model.Scope(p.Constraint, visit)
		slices.Sort(t.cells)
		t.cells = slices.Compact(t.cells)
		sum, isSum := p.Constraint.(model.Linear)
		t.isSum = isSum && p.If == model.True && sum.Relation != model.NotEqual && (len(t.cells) >= leastLong || wide > 0 || hasInteger && sum.Relation == model.Equal)
		if !opened[i] && (t.isSum && wide <= 2 || wide == 0 && len(t.cells) > 1) {
			r.ties = append(r.ties, t)
		}
	}
}

// isInteger reports whether v is a choice of its own, and no Boolean.
func (r *rosterReader) isInteger(v model.Var) bool {
	return r.cellOf[v] < 0 || r.cells[r.cellOf[v]].root == v && r.Model.Domains[v].Size() > 2
}

// findColumns takes the sums that are left once short constraints have joined cells, and each sum has joined those of which it has several.
func (r *rosterReader) findColumns() {
	parts, sums := graph.NewPartition(len(r.cells)), make([]int, len(r.cells))
	for i := range r.ties {
		t := &r.ties[i]
		for _, cell := range t.cells {
			if t.isColumn = t.isSum; t.isSum {
				sums[cell]++
			} else {
				parts.Join(int(t.cells[0]), int(cell))
			}
		}
	}
	sizes := make([]int, len(r.cells))
	for cell := range r.cells {
		sizes[parts.Find(cell)]++
	}
	for i := range r.ties {
		if t := &r.ties[i]; t.isSum {
			r.takeSlack(t, func(v model.Var) bool {
				cell := int(r.cellOf[v])
				return cell < 0 || sizes[parts.Find(cell)] < leastCells && r.cells[cell].root == v && (r.isInteger(v) || sums[cell] == 1)
			})
		}
	}
	for changed := true; changed; {
		changed = false
		for i := range r.ties {
			if t := &r.ties[i]; t.isColumn && 3*countParts(t.cells, parts) <= 2*len(t.cells) {
				for _, cell := range t.cells {
					parts.Join(int(t.cells[0]), int(cell))
				}
				t.isColumn, changed = false, true
			}
		}
	}
}

func countParts(cells []int32, parts graph.Partition) int {
	seen := make([]int, len(cells))
	for i, cell := range cells {
		seen[i] = parts.Find(int(cell))
	}
	slices.Sort(seen)
	return len(slices.Compact(seen))
}

// takeSlack sets apart up to two terms that only take up what the others leave.
func (r *rosterReader) takeSlack(t *tie, isLoose func(model.Var) bool) {
	terms := r.Model.Constraints[t.constraint].Constraint.(model.Linear).Terms
	t.slack = slices.DeleteFunc(slices.Clone(terms), func(x model.View) bool { return isFixed(r.Model, x) || !isLoose(x.Var) })
	if len(t.slack) > 2 {
		t.slack = slices.DeleteFunc(t.slack, func(x model.View) bool { return r.cellOf[x.Var] >= 0 })
	}
	t.cells = slices.DeleteFunc(t.cells, func(cell int32) bool {
		return slices.ContainsFunc(t.slack, func(x model.View) bool { return r.cellOf[x.Var] == cell })
	})
}

// findRows joins cells by all but the columns, the sums first, but never two that are in one column.
func (r *rosterReader) findRows() graph.Partition {
	parts, columns := graph.NewPartition(len(r.cells)), make([]map[int]bool, len(r.cells))
	for i, t := range r.ties {
		for _, cell := range t.cells {
			if t.isColumn && len(t.cells) >= leastRows {
				if columns[cell] == nil {
					columns[cell] = map[int]bool{}
				}
				columns[cell][i] = true
			}
		}
	}
	join := func(a, b int, mayRefuse bool) {
		if a, b = parts.Find(a), parts.Find(b); len(columns[a]) < len(columns[b]) {
			a, b = b, a
		}
		for column := range columns[b] {
			if a == b || mayRefuse && columns[a][column] {
				return
			}
		}
		maps.Copy(columns[a], columns[b])
		parts.Join(a, b)
		columns[parts.Find(a)] = columns[a]
	}
	for _, sums := range [...]bool{true, false} {
		for _, t := range r.ties {
			for k := 1; t.isSum == sums && !t.isColumn && k < len(t.cells); k++ {
				join(int(t.cells[k-1]), int(t.cells[k]), !sums)
			}
		}
	}
	return parts
}

// places returns an order for the cells. Those of columns keep that of the model, and each other follows what it depends on.
func (r *rosterReader) places() []float64 {
	const rounds, step = 6, 1e-3
	places := slices.Repeat([]float64{math.Inf(1)}, len(r.cells))
	for _, t := range r.ties {
		for k := 0; t.isColumn && k < len(t.cells); k++ {
			places[t.cells[k]] = float64(slices.Min(r.cells[t.cells[k]].Vars))
		}
	}
	for range rounds {
		next := slices.Clone(places)
		for _, t := range r.ties {
			latest := -1.0
			for _, cell := range t.cells {
				if !math.IsInf(places[cell], 1) {
					latest = max(latest, places[cell])
				}
			}
			for _, cell := range t.cells {
				if math.IsInf(places[cell], 1) && latest >= 0 && !t.isSum {
					next[cell] = min(next[cell], latest+step)
				}
			}
		}
		places = next
	}
	return places
}

func (r *rosterReader) assemble(parts graph.Partition) *Roster {
	const mostSpan = 10
	places, members := r.places(), make([][]int, len(r.cells))
	for cell := range r.cells {
		members[parts.Find(cell)] = append(members[parts.Find(cell)], cell)
	}
	// ranks counts the cells of columns before each in its row.
	found, rowOf, ranks := new(Roster), slices.Repeat([]int{-1}, len(r.cells)), make([]int, len(r.cells))
	for _, own := range members {
		if len(own) < leastCells {
			continue
		}
		slices.SortStableFunc(own, func(a, b int) int { return cmp.Compare(places[a], places[b]) })
		var row Row
		rank := 0
		for _, cell := range own {
			if places[cell] == math.Floor(places[cell]) {
				rank++
			}
			rowOf[cell], ranks[cell], row.Cells = len(found.Rows), rank, append(row.Cells, r.cells[cell])
		}
		found.Rows = append(found.Rows, row)
	}
	for _, t := range r.ties {
		if len(t.cells) == 0 || slices.ContainsFunc(t.cells, func(cell int32) bool { return rowOf[cell] < 0 }) {
			continue
		}
		byRank := func(a, b int32) int { return ranks[a] - ranks[b] }
		span := ranks[slices.MaxFunc(t.cells, byRank)] - ranks[slices.MinFunc(t.cells, byRank)]
		crosses := slices.ContainsFunc(t.cells, func(cell int32) bool { return rowOf[cell] != rowOf[t.cells[0]] })
		switch row := &found.Rows[rowOf[t.cells[0]]]; {
		case crosses && t.isSum, t.isColumn && len(t.cells) == 1:
			found.Columns = r.appendTally(found.Columns, t)
		case crosses:
			found.Links = append(found.Links, t.constraint)
		case t.isSum && (span >= mostSpan || len(t.slack) > 0):
			row.Tallies = r.appendTally(row.Tallies, t)
		default:
			row.Rules = append(row.Rules, t.constraint)
		}
	}
	return found
}
