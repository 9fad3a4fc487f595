package casp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A model may grow between queries, and the solver keeps what it has learned.
// An external atom is a Boolean that no rule defines yet: assume it to assign
// it, and list it in Atoms to define it or, without rules, to release it.
func Example_multiShot() {
	m := model.New()
	options := casp.DefaultOptions()
	options.Incremental = true
	solver := casp.New(m, options)

	load := m.NewInt(model.Interval(0, 1_000_000_000))
	m.Minimize(0, load.Times(-1))
	solve := func(assumptions ...model.Lit) casp.Result {
		best := "no solution"
		result, err := solver.Solve(context.Background(), casp.Query{Assumptions: assumptions}, func(s casp.Solution) bool {
			best = fmt.Sprint("load ", s.Values[load])
			return true
		})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(best)
		return result
	}
	atMost := func(x model.View, bound int64) model.Linear {
		return model.Linear{Terms: []model.View{x}, Bound: bound}
	}

	// careful :- storm.
	storm, careful := m.NewBool(), m.NewAtom()
	m.Rules = append(m.Rules, model.Rule{Head: []model.Var{careful}, Body: []model.Lit{storm}})
	m.Add(atMost(load.View(), 80))
	m.Imply(careful.Lit(), atMost(load.View(), 30))
	solve(storm)
	solve(storm.Not())

	// A rush order needs a load of 50, which a storm rules out.
	rush := m.NewBool()
	m.Imply(rush, atMost(load.Times(-1), -50))
	fmt.Println(len(solve(storm, rush).Core), "assumptions conflict")

	// Released, the storm is false for good.
	m.Atoms = append(m.Atoms, storm.Var())
	solve(rush)

	// Output:
	// load 30
	// load 80
	// no solution
	// 2 assumptions conflict
	// load 80
}
