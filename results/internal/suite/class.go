package suite

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// models returns the instances of a MiniZinc class: one model with data files, or self-contained models.
func models(dir string, files, folders []string) ([]Instance, error) {
	mains, err := mainModels(withExtension(files, ".mzn"))
	if err != nil || len(mains) == 0 {
		return nil, err
	}
	if data := filepath.Join(dir, "data"); slices.Contains(folders, data) {
		more, _, err := list(data)
		if err != nil {
			return nil, err
		}
		files = slices.Concat(files, more)
	}
	// The Challenge archive describes some classes in a metadata.json, which is no instance.
	data := slices.DeleteFunc(withExtension(files, ".dzn", ".json"), func(f string) bool {
		return filepath.Base(f) == "metadata.json"
	})
	switch {
	case len(data) == 0:
		return instances(dir, "", mains, false), nil
	case len(mains) == 1:
		return instances(dir, mains[0], data, false), nil
	}
	return nil, fmt.Errorf("%s has data files and several models (%s, %s): give each model a folder",
		dir, filepath.Base(mains[0]), filepath.Base(mains[1]))
}

// mainModels drops solution checkers, and the files that another model includes.
func mainModels(files []string) ([]string, error) {
	mains := slices.DeleteFunc(slices.Clone(files), func(f string) bool { return strings.HasSuffix(f, ".mzc.mzn") })
	if len(mains) < 2 {
		return mains, nil
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		mains = slices.DeleteFunc(mains, func(other string) bool {
			return other != file && bytes.Contains(text, []byte(`include "`+filepath.Base(other)+`"`))
		})
	}
	return mains, nil
}

// programs returns the instances of a class of logic programs: an encoding with facts, or self-contained programs.
func programs(dir string, files []string, encoding string) ([]Instance, error) {
	var shared, otherEncoding string
	var rest []string
	for _, file := range withExtension(files, ".lp", ".asp") {
		switch {
		case stem(file) == encoding || filepath.Base(file) == encoding:
			shared = file
		case strings.HasPrefix(stem(file), "encoding"):
			otherEncoding = file
		default:
			rest = append(rest, file)
		}
	}
	if shared == "" && otherEncoding != "" {
		return nil, fmt.Errorf("%s has no encoding called %q: try --encoding %s", dir, encoding, filepath.Base(otherEncoding))
	}
	return instances(dir, shared, rest, true), nil
}
