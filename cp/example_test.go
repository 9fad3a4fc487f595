package cp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/clingcon-go/clingcon-go/cp"
)

// Three jobs each visit three machines in their own order, and should end soon.
func Example_jobShop() {
	jobs := [][]struct{ machine, duration int }{
		{{0, 3}, {1, 2}, {2, 2}},
		{{0, 2}, {2, 1}, {1, 4}},
		{{1, 4}, {2, 3}, {0, 1}},
	}
	m := cp.NewModel()
	starts := m.IntMatrix("start", 3, 3, 0, 22)
	machines := make([][]cp.Interval, 3)
	var ends []cp.Int
	for j, job := range jobs {
		var ready cp.Int
		for i, step := range job {
			task := cp.NewInterval(starts[j][i], step.duration)
			m.Add(cp.Ge(task.Start(), ready))
			machines[step.machine], ready = append(machines[step.machine], task), task.End()
		}
		ends = append(ends, ready)
	}
	for _, tasks := range machines {
		m.Add(cp.NoOverlap(tasks...))
	}
	m.Minimize(cp.Max(ends...))

	result, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective(), result.Bound)
	// Output: optimal 11 11
}

// Four nurses cover a week of days and nights. Then two of them ask for leave.
func Example_roster() {
	const nurses, days = 4, 7
	m := cp.NewModel()
	day, night := m.BoolMatrix("day", nurses, days), m.BoolMatrix("night", nurses, days)
	for d := range days {
		m.Add(cp.Ge(cp.Sum(cp.Column(day, d)...), 2)).Named("day cover", d)
		m.Add(cp.ExactlyOne(cp.Column(night, d)...)).Named("night cover", d)
	}
	var loads []cp.Int
	for n := range nurses {
		for d := range days {
			m.Add(cp.AtMostOne(day[n][d], night[n][d])).Named("one shift a day")
			m.Add(day[n][(d+1)%days].Not()).OnlyIf(night[n][d]).Named("rest after a night")
		}
		loads = append(loads, cp.Add(cp.Sum(day[n]...), cp.Sum(night[n]...)))
	}
	m.Minimize(cp.Max(loads...))
	m.Minimize(loads[0])

	result, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Ints(loads))

	for n := range 2 {
		m.Add(cp.Or(day[n][3], night[n][3]).Not()).Named("leave", n)
	}
	why, err := m.Explain(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %q\n", why.Status, why.Constraints)
	// Output:
	// optimal [3 6 6 6]
	// infeasible: ["day cover[3]" "night cover[3]" "one shift a day" "leave[0]" "leave[1]"]
}

// Build the cheapest roads by which each town can be reached from town 0.
func ExampleModel_Rule() {
	roads := []struct{ from, to, cost int }{{0, 1, 9}, {1, 2, 1}, {2, 1, 1}, {0, 2, 5}}
	m := cp.NewModel()
	built, reached := m.Bools("built", len(roads)), m.Atoms("reached", 3)
	var cost cp.Int
	m.Rule(reached[0])
	for i, road := range roads {
		m.Rule(reached[road.to], reached[road.from], built[i])
		cost = cp.Add(cost, cp.Mul(road.cost, built[i]))
	}
	m.Add(cp.And(reached...))
	m.Minimize(cost)

	result, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective(), result.Bools(built))
	// Output: 6 [false false true true]
}

func ExampleModel_Solutions() {
	m := cp.NewModel()
	coins := m.Ints("coins", 2, 0, 9)
	m.Add(cp.Eq(cp.Dot([]int{3, 5}, coins), 29))
	for s, err := range m.Solutions(context.Background()) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(s.Ints(coins))
	}
	// Unordered output:
	// [3 4]
	// [8 1]
}

// A plant makes litres of two products, and pays to set up for each.
func Example_floats() {
	m := cp.NewModel()
	litres, setUp := m.Floats("litres", 2, 0, 1e9), m.Bools("set up", 2)
	for i, x := range litres {
		m.Add(cp.Eq(x, 0)).OnlyIf(setUp[i].Not())
	}
	m.Add(cp.Le(cp.FloatDot([]float64{0.5, 0.8}, litres), 40.2)).Named("hours")
	m.Maximize(cp.FloatDot([]float64{1.5, 2.5}, litres).Minus(cp.Dot([]int{10, 30}, setUp)))

	result, err := m.Solve(context.Background())
	fmt.Printf("%v %.1f %.1f %v\n", result.Status, result.FloatObjective(), result.Floats(litres), err)

	m.Add(cp.Gt(litres[0], 80.4)).Named("order")
	why, err := m.Explain(context.Background())
	fmt.Println(why.Constraints, err)
	// Output:
	// optimal 110.6 [80.4 0.0] <nil>
	// [hours order] <nil>
}
