package score

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/published"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/textfile"
)

// Load reads run folders, records files and published results. Where two inputs hold the same run, as two
// folders of one solver do, the entrant's label gets the input's name in front.
func Load(paths []string, mixLimits bool, notices io.Writer) ([]record.Record, error) {
	inputs := make([][]record.Record, len(paths))
	home := map[record.Key]int{}
	clashes := map[string]bool{}
	for i, path := range paths {
		var err error
		if inputs[i], err = load(path, notices); err != nil {
			return nil, err
		}
		if len(inputs[i]) == 0 {
			return nil, fmt.Errorf("%s holds no runs", path)
		}
		for _, r := range inputs[i] {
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
			if r.Limits != inputs[0][0].Limits && !mixLimits {
				return nil, fmt.Errorf("%s (%s) and %s (%s) were made under different limits: pass --mix-limits to compare them anyway",
					paths[0], DescribeLimits(inputs[0][0].Limits), paths[i], DescribeLimits(r.Limits))
			}
			if clashes[r.Entrant] {
				r.Entrant = names[i] + ":" + r.Entrant
			}
			all = append(all, r)
		}
	}
	return all, nil
}

// DescribeLimits puts limits into words, including the unstated ones of published results.
func DescribeLimits(l record.Limits) string {
	if l == (record.Limits{}) {
		return "as published"
	}
	return l.String()
}

func load(path string, notices io.Writer) ([]record.Record, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		if _, err := os.Stat(filepath.Join(path, record.FileName)); err != nil {
			return nil, fmt.Errorf("%s is no run folder: it lacks %s", path, record.FileName)
		}
		return record.ReadFolder(path, notices)
	}
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	if filepath.Ext(path) == ".jsonl" || bytes.HasPrefix(text, []byte(`{"v":`)) {
		return record.ReadFile(path, notices)
	}
	return published.Read(path)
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
