package aspsolve

import (
	"fmt"
	"maps"
	"math"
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
		l.stopAt = unknown
	}
	for _, name := range []string{"imin", "imax", "istop"} {
		if value, defined := values[name]; defined && !l.set(name, value) {
			return l, fmt.Errorf("%s=%s: imin and imax are numbers, and istop is \"SAT\", \"UNSAT\" or \"UNKNOWN\"", name, value)
		}
	}
	return l, nil
}

func (l *loop) set(name, value string) (valid bool) {
	var err error
	switch name {
	case "imin":
		l.least, err = strconv.ParseInt(value, 10, 64)
	case "imax":
		l.most, err = strconv.ParseInt(value, 10, 64)
	default:
		l.stopAt, valid = map[string]result{"SAT": satisfiable, "UNSAT": unsatisfiable, "UNKNOWN": unknown}[strings.Trim(value, `"`)]
		return valid
	}
	return err == nil
}

func (l loop) continues(steps int64, last result) bool {
	return steps < l.most && (steps < l.least || last != l.stopAt)
}
