package model_test

import (
	"fmt"

	"github.com/clingcon-go/clingcon-go/model"
)

func ExampleModel_Check() {
	m := model.New()
	x, y := m.NewInt(model.Interval(1, 9)), m.NewInt(model.Values(2, 4, 8))
	m.Add(model.Linear{Terms: []model.View{x.Times(2), y.Times(-1)}, Relation: model.Equal})

	// The first value is that of variable 0, the constant 1.
	fmt.Println(m.Check(model.Assignment{1, 2, 4}))
	fmt.Println(m.Check(model.Assignment{1, 3, 4}))
	fmt.Println(m.Check(model.Assignment{1, 3, 6}))
	// Output:
	// <nil>
	// constraint 0 (model.Linear) is violated
	// variable 2 has the value 6, outside its domain
}
