package fold_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/internal/fold"
)

func TestBoxes(t *testing.T) {
	for given, want := range map[string]string{
		"3 1 2 7 -1 0":             "[[-1..3,7]]",
		"1/a 1/b 2/a 2/b":          "[[1..2 a,b]]",
		"2/1 2/2 1/1 3/2 3/1 10/1": "[[1,10 1] [2..3 1..2]]",
		"Mon Tue Mon":              "[[Mon,Tue]]",
	} {
		var tuples [][]string
		for tuple := range strings.FieldsSeq(given) {
			tuples = append(tuples, strings.Split(tuple, "/"))
		}
		if got := fmt.Sprint(fold.Boxes(tuples)); got != want {
			t.Errorf("%s folds to %s, want %s", given, got, want)
		}
	}
}
