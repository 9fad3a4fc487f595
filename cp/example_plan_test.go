package cp_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/clingcon-go/clingcon-go/cp"
)

// Plan a week, take a sick day, see what must give, and plan again with the fewest changes.
func Example_replan() {
	const nurses, days = 4, 7
	ctx, m := context.Background(), cp.NewModel()
	works := m.BoolMatrix("works", nurses, days)
	for d := range days {
		m.Add(cp.Eq(cp.Sum(cp.Column(works, d)...), 3)).Named("cover", d)
	}
	var loads []cp.Int
	for n := range nurses {
		loads = append(loads, cp.Sum(works[n]...))
		m.Add(cp.Le(loads[n], 6)).Named("contract", n)
		m.Add(works[n][n].Not()).Named("leave", n)
	}
	m.Minimize(cp.Max(loads...))
	m.Minimize(loads[3])
	plan, err := m.Solve(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Status, plan.Ints(loads))

	m.Add(works[0][3].Not()).Named("sick")
	why, err := m.Explain(ctx)
	fmt.Println(why.Status, why.Folded(), err)
	give, err := m.Explain(ctx, cp.Relax(), cp.Soft("leave", 1))
	fmt.Println("give up", give.Constraints, err)

	m.Disable(give.Constraints...)
	m.ClearObjectives()
	m.Minimize(cp.Changes(plan.Solution, slices.Concat(works...)...))
	again, err := m.Solve(ctx)
	fmt.Println(again.Status, again.Objective(), "changes", err)
	// Output:
	// optimal [6 6 6 3]
	// infeasible cover[3] leave[3] sick <nil>
	// give up [leave[3]] <nil>
	// optimal 2 changes <nil>
}

func ExampleAssume() {
	m := cp.NewModel()
	x, rush := m.Int("x", 0, 9), m.Bool("rush")
	m.Add(cp.Le(cp.SumOf(x, rush, 3), 8))
	result, err := m.Solve(context.Background(), cp.Assume(rush, cp.Ge(x, 5)))
	fmt.Printf("%v %q %v\n", result.Status, result.Core, err)
	// Output: infeasible ["rush" "x >= 5"] <nil>
}

func ExampleDiverse() {
	m := cp.NewModel()
	take := m.Bools("take", 4)
	m.Add(cp.Le(cp.Sum(take...), 2))
	m.Maximize(cp.Dot([]int{8, 4, 2, 1}, take))
	for result, err := range cp.Diverse(context.Background(), m, take, 3) {
		fmt.Println(result.Objective(), result.Bools(take), err)
	}
	// Output:
	// 12 [true true false false] <nil>
	// 3 [false false true true] <nil>
}

// Two vans of three crates each serve four shops along a road.
func ExampleModel_Fleet() {
	distance := [][]int{{0, 1, 2, 3, 4}, {2, 0, 1, 2, 3}, {4, 3, 0, 1, 2}, {5, 5, 3, 0, 1}, {6, 7, 5, 3, 0}}
	m := cp.NewModel()
	vans := m.Fleet("vans", 4, 2)
	m.Add(vans.Capacity([]int{0, 1, 1, 1, 1}, 3))
	m.Minimize(vans.Length(distance))
	result, err := m.Solve(context.Background())
	fmt.Println(result.Objective(), slices.SortedFunc(slices.Values(result.Routes(vans)), slices.Compare), err)
	// Output: 13 [[1] [2 3 4]] <nil>
}
