// Package entry names the entries of MiniZinc arrays as terms of a logic program.
package entry

import (
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Shape has the index sets of an array, and none for a scalar.
type Shape []model.Range

// Term returns name(I,...) for the entry at a position in row-major order,
// counted from 0. Any values follow the indices, a longer range as Lo..Hi.
func (s Shape) Term(name string, position int, values ...model.Range) string {
	args := make([]string, len(s), len(s)+len(values))
	rest := int64(position)
	for i := len(s) - 1; i >= 0; i-- {
		size := s[i].Hi - s[i].Lo + 1
		args[i] = strconv.FormatInt(s[i].Lo+rest%size, 10)
		rest /= size
	}
	for _, r := range values {
		text := strconv.FormatInt(r.Lo, 10)
		if r.Hi > r.Lo {
			text += ".." + strconv.FormatInt(r.Hi, 10)
		}
		args = append(args, text)
	}
	if len(args) == 0 {
		return name
	}
	return name + "(" + strings.Join(args, ",") + ")"
}
