package flatzinc_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/flatzinc"
)

func ExampleRead() {
	ctx := context.Background()
	problem, err := flatzinc.Read(ctx, strings.NewReader(`
		var 1..9: x :: output_var;
		var 1..9: y :: output_var;
		constraint int_times(x, y, 35);
		constraint int_lt(x, y);
		solve satisfy;`), flatzinc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solver := casp.New(problem.Model, casp.DefaultOptions())
	query := casp.Query{Mode: casp.All, Project: problem.OutputVars()}
	_, err = solver.Solve(ctx, query, func(s casp.Solution) bool {
		fmt.Printf("%s", problem.AppendSolution(nil, s.Values))
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// x = 5;
	// y = 7;
	// ----------
}

func ExampleRead_error() {
	source := "var 1..9: x;\nconstraint int_le(x, y);\nsolve satisfy;"
	_, err := flatzinc.Read(context.Background(), strings.NewReader(source), flatzinc.Options{Name: "model.fzn"})
	fmt.Println(err)
	// Output: model.fzn:2: y is not declared
}
