// Package suite finds the instances in a benchmark folder.
package suite

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// An Instance is a MiniZinc model or an encoding, with its data if it has any. Paths are absolute.
type Instance struct {
	record.Instance
	Model        string
	Data         string
	LogicProgram bool
}

// Files returns the files to hand to a solver.
func (i Instance) Files() []string {
	if i.Data == "" {
		return []string{i.Model}
	}
	return []string{i.Model, i.Data}
}

// Name returns the name of the suite in a folder. It is the year, if the folder's name holds one, so that
// mznc2015_probs and 2015 are the same suite.
func Name(folder string) string {
	if m := regexp.MustCompile(`(?:^|\D)(20\d\d)(?:\D|$)`).FindStringSubmatch(folder); m != nil {
		return m[1]
	}
	return folder
}

// IsYear reports whether a suite is named by a year.
func IsYear(suite string) bool {
	_, err := strconv.Atoi(suite)
	return err == nil
}

// Load returns the instances under each root. A folder that holds models is a class, and its parent is the
// suite. In a class of logic programs, encoding names the file that all instances share.
func Load(roots []string, encoding string) ([]Instance, error) {
	var all []Instance
	seen := map[record.Instance]Instance{}
	for _, root := range roots {
		dir, err := filepath.Abs(root)
		if err != nil {
			return nil, err
		}
		const maxDepth = 3 // an archive, a year, a class; it also ends a cycle of links
		found, err := walk(dir, encoding, maxDepth)
		if err != nil {
			return nil, fmt.Errorf("suite %s: %w", root, err)
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("suite %s is empty: no folder in it holds .mzn, .lp or .asp files", root)
		}
		for _, in := range found {
			if other, ok := seen[in.Instance]; !ok {
				seen[in.Instance] = in
				all = append(all, in)
			} else if other != in {
				return nil, fmt.Errorf("%s and %s would both be the instance %s", other.Files(), in.Files(), in.Instance)
			}
		}
	}
	return all, nil
}

func walk(dir, encoding string, depth int) ([]Instance, error) {
	files, folders, err := list(dir)
	if err != nil {
		return nil, err
	}
	found, err := models(dir, files, folders)
	if err == nil && found == nil {
		found, err = programs(dir, files, encoding)
	}
	if err != nil || depth == 0 {
		return found, err
	}
	for _, folder := range folders {
		more, err := walk(folder, encoding, depth-1)
		if err != nil {
			return nil, err
		}
		found = append(found, more...)
	}
	return found, nil
}

// list follows links, and leaves out hidden entries such as .git and macOS's ._ files.
func list(dir string) (files, folders []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, nil, err
	}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			folders = append(folders, path)
		} else {
			files = append(files, path)
		}
	}
	return files, folders, nil
}

func withExtension(files []string, extensions ...string) []string {
	return slices.DeleteFunc(slices.Clone(files), func(f string) bool {
		return !slices.Contains(extensions, filepath.Ext(f))
	})
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// instances makes an instance of each file: as data for the shared model, or on its own if there is none.
func instances(dir, shared string, files []string, logicProgram bool) []Instance {
	var found []Instance
	for _, file := range files {
		in := Instance{Model: file, LogicProgram: logicProgram}
		in.Instance = record.Instance{Suite: Name(filepath.Base(filepath.Dir(dir))), Class: filepath.Base(dir), Name: stem(file)}
		if shared != "" {
			in.Model, in.Data = shared, file
		}
		found = append(found, in)
	}
	return found
}
