package aspsolve

import (
	"bufio"
	"io"
	"strconv"
	"strings"
	"time"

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

func newPrinter(c *Config, out *bufio.Writer, started time.Time) printer {
	switch c.Format {
	case JSON:
		return &jsonPrinter{Config: c, out: out, started: started}
	case Silent:
		out = bufio.NewWriter(io.Discard)
	}
	return newTextPrinter(c, out)
}

// assignmentTerms returns the values of the variables as terms.
func (w witness) assignmentTerms() []string {
	terms := make([]string, len(w.variables))
	for i, v := range w.variables {
		terms[i] = "__csp(" + v.Name + "," + strconv.FormatInt(w.values.Value(v.X), 10) + ")"
	}
	return terms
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
