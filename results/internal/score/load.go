package score

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/published"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/textfile"
)

// LoadOptions say which runs to load, and for what.
type LoadOptions struct {
	Category  published.Category // of published results; empty for all
	Cut       time.Duration      // if not 0, runs are taken as they stood then
	Method    Method
	MixLimits bool
	Notices   io.Writer
}

// Load reads run folders, records files and published results. Where two inputs hold the same run, as two
// folders of one solver do, the entrant's label gets the input's name in front.
func Load(paths []string, o LoadOptions) ([]record.Record, error) {
	inputs := make([][]record.Record, len(paths))
	home := map[record.Key]int{}
	clashes := map[string]bool{}
	for i, path := range paths {
		var err error
		if inputs[i], err = o.load(path); err != nil {
			return nil, err
		}
		if len(inputs[i]) == 0 {
			return nil, fmt.Errorf("%s holds no runs", path)
		}
		for j, r := range inputs[i] {
			if o.Cut > 0 && o.Cut < r.Limits.Time() {
				inputs[i][j] = r.Replayed(o.Cut, 1)
			}
			if other, seen := home[r.Key]; seen && filepath.Clean(paths[other]) == filepath.Clean(path) {
				return nil, fmt.Errorf("%s: the run of %s is there twice", path, r.Key)
			} else if seen {
				clashes[r.Entrant] = true
			}
			home[r.Key] = i
		}
	}
	var all []record.Record
	names := shortNames(paths)
	for i, records := range inputs {
		for _, r := range records {
			if !r.Limits.Match(inputs[0][0].Limits) && !o.MixLimits {
				advice := "pass --mix-limits to compare them anyway"
				if r.Limits.Published || inputs[0][0].Limits.Published {
					advice = "name the published results with --enter, or " + advice
				}
				return nil, fmt.Errorf("%s (%s) and %s (%s) were made under different limits: %s", paths[0], inputs[0][0].Limits, paths[i], r.Limits, advice)
			}
			if clashes[r.Entrant] {
				r.Entrant = names[i] + ":" + r.Entrant
			}
			all = append(all, r)
		}
	}
	if o.Category != "" && !slices.ContainsFunc(all, func(r record.Record) bool { return r.Limits.Published }) {
		return nil, errors.New("--category is for published results: name them with --enter, or as an input")
	}
	return all, nil
}

func (o LoadOptions) load(path string) ([]record.Record, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		if _, err := os.Stat(filepath.Join(path, record.FileName)); err != nil {
			return nil, fmt.Errorf("%s is no run folder: it lacks %s", path, record.FileName)
		}
		return record.ReadFolder(path, o.Notices)
	}
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	if filepath.Ext(path) == ".jsonl" || bytes.HasPrefix(text, []byte(`{"v":`)) {
		return record.ReadFile(path, o.Notices)
	}
	c, err := published.Read(path)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(c.CanCut(cmp.Or(o.Cut, c.Limit)), o.Method.CanScore(c)); err != nil {
		return nil, err
	}
	if c.Remark != "" && o.Method.Rule == Complete {
		fmt.Fprintln(o.Notices, c.Remark)
	}
	return c.In(cmp.Or(o.Category, published.All))
}

// shortNames returns the fewest last parts of each path that tell them all apart.
func shortNames(paths []string) []string {
	for parts := 1; ; parts++ {
		names := make([]string, len(paths))
		distinct := map[string]bool{}
		whole := true
		for i, path := range paths {
			all := strings.Split(filepath.ToSlash(filepath.Clean(path)), "/")
			names[i] = strings.Join(all[max(0, len(all)-parts):], "/")
			distinct[names[i]] = true
			whole = whole && parts >= len(all)
		}
		if len(distinct) == len(paths) || whole {
			return names
		}
	}
}
