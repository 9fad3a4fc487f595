package endtoend

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestGlobalsMeetTheirDefinitions(t *testing.T) {
	const cases, assignments = 19, 256
	for k := 1; k <= cases; k++ {
		t.Run(fmt.Sprint(k), func(t *testing.T) {
			t.Parallel()
			all := func(form int) []string {
				out := through(t, "clingcon-go", "-a", "--non-unique", "-D", fmt.Sprintf("k=%d;form=%d", k, form), "testdata/globals.mzn")
				return slices.Sorted(strings.SplitSeq(strings.TrimSuffix(out, separator+complete), separator))
			}
			want := all(3)
			if got := all(2); len(want) != assignments || !slices.Equal(got, want) {
				t.Errorf("reified: got %q\nwant %q", got, want)
			}
			want = slices.DeleteFunc(want, func(solution string) bool { return strings.Contains(solution, "false") })
			if got := all(1); len(want) == assignments || !slices.Equal(got, want) {
				t.Errorf("got %q\nwant %q", got, want)
			}
		})
	}
}
