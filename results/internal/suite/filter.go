package suite

import (
	"errors"
	"fmt"
	"path"
	"slices"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// A Filter selects instances. Patterns are shell globs; an empty list selects all.
type Filter struct {
	Classes     []string // CLASS or SUITE/CLASS
	SkipClasses []string
	Instances   []string // INSTANCE, CLASS/INSTANCE or SUITE/CLASS/INSTANCE
	PerClass    int      // 0 is no limit
}

// Apply returns the selected instances. A pattern that matches nothing is an error, since it is most likely a typo.
func (f Filter) Apply(all []Instance) ([]Instance, error) {
	for _, step := range []struct {
		what     string
		patterns []string
		names    func(record.Instance) []string
		keep     bool
	}{
		{"class", f.SkipClasses, classNames, false},
		{"class", f.Classes, classNames, true},
		{"instance", f.Instances, instanceNames, true},
	} {
		if len(step.patterns) == 0 {
			continue
		}
		matched := map[Instance]bool{}
		for _, pattern := range step.patterns {
			found := false
			for _, in := range all {
				if matches(pattern, step.names(in.Instance)) {
					matched[in], found = true, true
				}
			}
			if !found {
				return nil, fmt.Errorf("no %s matches %q", step.what, pattern)
			}
		}
		all = slices.DeleteFunc(slices.Clone(all), func(in Instance) bool { return matched[in] != step.keep })
	}
	if len(all) == 0 {
		return nil, errors.New("the filters leave no instance")
	}
	return firstOfEachClass(all, f.PerClass), nil
}

func classNames(i record.Instance) []string { return []string{i.Class, i.Suite + "/" + i.Class} }

func instanceNames(i record.Instance) []string {
	return []string{i.Name, i.Class + "/" + i.Name, i.String()}
}

func matches(pattern string, names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		ok, _ := path.Match(pattern, name) // a malformed glob can still be a literal name
		return ok || pattern == name
	})
}

// firstOfEachClass takes a prefix, so that raising n extends a run folder and repeats nothing.
func firstOfEachClass(all []Instance, n int) []Instance {
	if n == 0 {
		return all
	}
	count := map[[2]string]int{}
	return slices.DeleteFunc(slices.Clone(all), func(in Instance) bool {
		class := [2]string{in.Suite, in.Class}
		count[class]++
		return count[class] > n
	})
}
