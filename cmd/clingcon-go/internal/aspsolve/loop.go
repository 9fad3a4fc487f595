package aspsolve

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A loop decides after each step of an incremental program whether to go on,
// by the rules of clingo's incmode.
type loop struct {
	least, most int64
	// stopAt is the result that ends the loop, once it has made least steps.
	stopAt result
}

// newLoop takes imin, imax and istop from the command line's definitions, or
// else from the program. With none of them, a stream that does not come from
// incmode is solved to its end.
func newLoop(fromProgram map[string]string, definitions []string) (loop, error) {
	values := map[string]string{}
	maps.Copy(values, fromProgram)
	for _, definition := range definitions {
		name, value, _ := strings.Cut(definition, "=")
		if name = strings.TrimSpace(name); name == "imin" || name == "imax" || name == "istop" {
			values[name] = strings.TrimSpace(value)
		}
	}
	l := loop{most: math.MaxInt64, stopAt: satisfiable}
	if fromProgram == nil && len(values) == 0 {
		l.stopAt = never
	}
	// As in clingo, a limit that is no number, such as none, is no limit.
	if n, err := strconv.ParseInt(values["imin"], 10, 64); err == nil {
		l.least = n
	}
	if n, err := strconv.ParseInt(values["imax"], 10, 64); err == nil {
		l.most = n
	}
	if value, defined := values["istop"]; defined {
		at := slices.Index(resultNames, strings.Trim(value, `"`))
		if l.stopAt = result(at); at < 0 {
			return l, fmt.Errorf(`istop=%s: it is "SAT", "UNSAT" or "UNKNOWN"`, value)
		}
	}
	return l, nil
}

func (l loop) continues(steps int64, last result) bool {
	return steps < l.most && (steps < l.least || last != l.stopAt)
}
