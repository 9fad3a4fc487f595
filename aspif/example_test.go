package aspif_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

func ExampleReader() {
	// a :- not b.  b :- not a.
	const program = "asp 1 0 0\n1 0 1 1 0 1 -2\n1 0 1 2 0 1 -1\n4 1 a 1 1\n4 1 b 1 2\n0\n"
	m := model.New()
	step, err := aspif.NewReader(strings.NewReader(program), m).Next()
	if err != nil {
		log.Fatal(err)
	}
	for s, err := range casp.New(m, casp.DefaultOptions()).Solutions(context.Background(), casp.Query{Mode: casp.All}) {
		if err != nil {
			log.Fatal(err)
		}
		for _, output := range step.Outputs {
			if s.Values.IsTrue(output.If) {
				fmt.Println(output.Name)
			}
		}
	}
	// Unordered output:
	// a
	// b
}
