package published

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/suite"
)

// earlyLimit is the time that a run had until 2014.
const earlyLimit = 15 * time.Minute

// readRows reads the results of 2010, which are a row for each run: the kind, problem, instance and solver; SOL, UNSOL or
// a failure; COMP after a complete search; the seconds; and the objective. A row ends where it has no more to say.
func (c *Challenge) readRows(results json.RawMessage) error {
	var rows [][]cell
	if err := json.Unmarshal(results, &rows); err != nil {
		return c.foreign(err)
	}
	if len(rows) == 0 {
		return c.foreign(errors.New("it lists no runs"))
	}
	if c.Limit = earlyLimit; !suite.IsYear(c.Suite) {
		c.Suite = "2010"
	}
	var solvers []string
	for i, given := range rows {
		var row [8]cell
		if copy(row[:], given); slices.Contains(row[:5], "") {
			return c.foreign(fmt.Errorf("row %d lacks a kind, problem, instance, solver or status", i+1))
		}
		key := record.Key{Instance: c.addInstance(string(row[1]), string(row[2])), Entrant: string(row[3])}
		code := string(row[4])
		if letter, ran := map[string]string{"SOL": "S", "UNSOL": "U"}[code]; ran {
			if code = letter; row[5] == "COMP" {
				code += "C"
			}
		}
		if err := c.add(result{key: key, kind: string(row[0]), code: code, time: row[6], objective: row[7], unit: time.Second}); err != nil {
			return err
		}
		if !slices.Contains(solvers, key.Entrant) {
			solvers = append(solvers, key.Entrant)
		}
	}
	c.groupBySuffix(solvers)
	return nil
}

// groupBySuffix makes up for the lists of categories, which that year's file lacks. By its rules, a solver that did not
// run in a category keeps its runs of the one before.
func (c *Challenge) groupBySuffix(solvers []string) {
	suffix := regexp.MustCompile(`(?:_fd)?_(fd|free|par)(?:allel)?$`)
	latest := map[string]string{} // by the name without its suffix
	for _, category := range []Category{Fixed, Free, Parallel} {
		for _, solver := range solvers {
			if m := suffix.FindStringSubmatch(solver); m != nil && m[1] == string(category) {
				latest[suffix.ReplaceAllString(solver, "")] = solver
			}
		}
		for _, solver := range latest {
			c.members[category] = append(c.members[category], solver)
		}
	}
}
