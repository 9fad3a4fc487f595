package aspsolve

import (
	"bufio"
	"io"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/model"
)

// A printer writes one output format. Its buffer keeps any write error for the
// next flush.
type printer interface {
	start()
	startCall()
	witness(w witness)
	finishCall()
	finish(s *summary)
}

// A witness is as much of a model as is to be printed.
type witness struct {
	number                    int64
	withModel, withAssignment bool
	atoms                     []string
	variables                 []aspif.Variable
	values                    model.Assignment
	costs                     []int64
	consequences              *consequences
}

func newPrinter(c *Config, out *bufio.Writer) printer {
	switch c.Format {
	case JSON:
		return &jsonPrinter{Config: c, out: out}
	case Silent:
		out = bufio.NewWriter(io.Discard)
	}
	return &textPrinter{Config: c, out: out}
}

func joinCosts(costs []int64, separator string) string {
	texts := make([]string, len(costs))
	for i, cost := range costs {
		texts[i] = strconv.FormatInt(cost, 10)
	}
	return strings.Join(texts, separator)
}

func yesOr(otherwise string, condition bool) string {
	if condition {
		return "yes"
	}
	return otherwise
}
