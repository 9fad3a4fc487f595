// Package published reads the results.json files that the MiniZinc Challenge publishes.
package published

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/suite"
	"github.com/clingcon-go/clingcon-go/results/internal/textfile"
)

// A Challenge is the results of one year.
type Challenge struct {
	Path    string
	Suite   string // the year, or else the file's name
	Limit   time.Duration
	Records []record.Record // one for each solver on each instance, without hardware or checks
	// Remark says where the file's own scores depart from the written rule, if they do.
	Remark string

	members   map[Category][]string
	instances map[name]record.Instance
}

// A Category is a group of entrants that the Challenge ranks by itself.
type Category string

// The categories.
const (
	Fixed    Category = "fd"
	Free     Category = "free"
	Parallel Category = "par"
	Open     Category = "open"
	Local    Category = "local"
	All      Category = "all" // every entrant of the year, pooled
)

// Read parses a file of any year from 2010 on.
func Read(path string) (*Challenge, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	c := &Challenge{Path: path, Suite: suiteName(path, text), members: map[Category][]string{}, instances: map[name]record.Instance{}}
	var doc struct{ Results, Locations json.RawMessage }
	if err := json.Unmarshal(text, &doc); err != nil || doc.Results == nil {
		return nil, c.foreign(explain(text, err))
	}
	if bytes.HasPrefix(doc.Results, []byte("[")) {
		err = c.readRows(doc.Results)
	} else {
		err = c.readTables(doc.Results, doc.Locations)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Challenge) foreign(cause error) error {
	return fmt.Errorf("%s is not a results.json of the Challenge: %w", c.Path, cause)
}

func explain(text []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", 1+bytes.Count(text[:syntax.Offset], []byte("\n")), err)
	}
	return errors.New(`it has no "results"`)
}

// suiteName finds the year in the paths of the models, or in the name of the file or of its folder.
func suiteName(path string, text []byte) string {
	if m := regexp.MustCompile(`mznc(20\d\d)[_-]prob`).FindSubmatch(text); m != nil {
		return string(m[1])
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	file := suite.Name(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	if folder := suite.Name(filepath.Base(filepath.Dir(path))); !suite.IsYear(file) && suite.IsYear(folder) {
		return folder
	}
	return file
}

func (c *Challenge) before(year string) bool { return suite.IsYear(c.Suite) && c.Suite < year }

// In returns the records of a category's entrants.
func (c *Challenge) In(category Category) ([]record.Record, error) {
	if category == All {
		return c.Records, nil
	}
	if len(c.members[category]) == 0 {
		return nil, fmt.Errorf("%s lists no entrant in the category %s: --category all takes every one", c.Path, category)
	}
	return slices.DeleteFunc(slices.Clone(c.Records), func(r record.Record) bool {
		return !slices.Contains(c.members[category], r.Entrant)
	}), nil
}

// Has reports whether a solver was an entrant, in any category.
func (c *Challenge) Has(entrant string) bool {
	return slices.ContainsFunc(c.Records, func(r record.Record) bool { return r.Entrant == entrant })
}

// Traced reports whether the file says when each solution was found.
func (c *Challenge) Traced() bool {
	return !slices.ContainsFunc(c.Records, func(r record.Record) bool { return r.Objective != nil }) ||
		slices.ContainsFunc(c.Records, func(r record.Record) bool { return r.Trace != nil })
}

// CanCut returns an error if the file does not tell how its runs stood at a time.
func (c *Challenge) CanCut(at time.Duration) error {
	if at < c.Limit && !c.Traced() {
		return fmt.Errorf("%s does not say when each solution was found, so it cannot be cut at %s", c.Path, at)
	}
	return nil
}
