package casp_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// Pay 63 with as few coins as possible.
func ExampleSolver_Solve() {
	m := model.New()
	var counts, amounts []model.View
	for _, coin := range []int64{1, 10, 21, 25} {
		count := m.NewInt(model.Interval(0, 63))
		counts, amounts = append(counts, count.View()), append(amounts, count.Times(coin))
	}
	m.Add(model.Linear{Terms: amounts, Relation: model.Equal, Bound: 63})
	m.Minimize(0, counts...)

	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	result, err := casp.New(m, casp.Options{}).Solve(ctx, casp.Query{}, nil)
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	best := result.Last
	fmt.Println("coins:", best.Costs[0], "of 21:", best.Values.Value(counts[2]), "proven:", best.Optimal)
	// Output: coins: 3 of 21: 3 proven: true
}

// Count the ways to place six queens.
func ExampleSolver_Solutions() {
	m := model.New()
	var rows, rising, falling []model.View
	for column := range int64(6) {
		row := m.NewInt(model.Interval(1, 6)).View()
		rows, rising, falling = append(rows, row), append(rising, row.Plus(column)), append(falling, row.Plus(-column))
	}
	for _, views := range [][]model.View{rows, rising, falling} {
		m.Add(model.Distinct{Views: views})
	}

	count := 0
	for _, err := range casp.New(m, casp.DefaultOptions()).Solutions(context.Background(), casp.Query{Mode: casp.All}) {
		if err != nil {
			log.Fatal(err)
		}
		count++
	}
	fmt.Println(count)
	// Output: 4
}

// A core names assumptions that cannot hold together.
func ExampleResult_core() {
	m := model.New()
	x := m.NewInt(model.Interval(0, 100))
	low, high, even := m.NewBool(), m.NewBool(), m.NewBool()
	m.Imply(low, model.Member{X: x.View(), Set: model.Interval(0, 10)})
	m.Imply(high, model.Member{X: x.View(), Set: model.Interval(50, 100)})
	m.Imply(even, model.Remainder{X: x.View(), Y: model.Const(2), Result: model.Const(0)})

	query := casp.Query{Assumptions: []model.Lit{low, high, even}}
	result, err := casp.New(m, casp.DefaultOptions()).Solve(context.Background(), query, nil)
	if err != nil {
		log.Fatal(err)
	}
	names := map[model.Lit]string{low: "low", high: "high", even: "even"}
	for _, l := range result.Core {
		fmt.Println(names[l])
	}
	// Unordered output:
	// low
	// high
}
