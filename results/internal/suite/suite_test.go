package suite_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/results/internal/suite"
)

func archive(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for name := range strings.FieldsSeq(`
		mznc2015_probs/tsp/tsp.mzn mznc2015_probs/tsp/parts.mzn mznc2015_probs/tsp/a.dzn mznc2015_probs/tsp/b.json
		mznc2015_probs/tsp/metadata.json mznc2015_probs/tsp/._a.dzn mznc2015_probs/whole/x.mzn mznc2015_probs/whole/y.mzn
		2016/tsp/tsp.mzn 2016/tsp/tsp.mzc.mzn 2016/tsp/data/a.dzn
		asp/plan/encoding.asp asp/plan/encoding_single.asp asp/plan/p.asp`) {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(`include "parts.mzn";`), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestLoadAndFilter(t *testing.T) {
	dir := archive(t)
	all, err := suite.Load([]string{dir, filepath.Join(dir, "2016", "tsp")}, "encoding_single")
	if err != nil {
		t.Fatal(err)
	}
	for want, filter := range map[string]suite.Filter{
		"2016/tsp/a:tsp.mzn asp/plan/p:encoding_single.asp 2015/tsp/a:tsp.mzn 2015/tsp/b:tsp.mzn 2015/whole/x:x.mzn 2015/whole/y:y.mzn": {},
		"2015/tsp/a:tsp.mzn 2015/whole/x:x.mzn":                    {Classes: []string{"2015/*"}, PerClass: 1},
		"2016/tsp/a:tsp.mzn 2015/tsp/a:tsp.mzn 2015/whole/y:y.mzn": {Instances: []string{"a", "whole/y"}},
		"asp/plan/p:encoding_single.asp":                           {SkipClasses: []string{"tsp", "wh*"}},
	} {
		selected, err := filter.Apply(all)
		var got []string
		for _, in := range selected {
			got = append(got, in.String()+":"+filepath.Base(in.Model))
		}
		if strings.Join(got, " ") != want || err != nil {
			t.Errorf("%+v: got %s and the error %v, want %s", filter, got, err, want)
		}
	}
}

func TestAmbiguousClassIsRefused(t *testing.T) {
	dir := archive(t)
	if err := os.WriteFile(filepath.Join(dir, "mznc2015_probs", "whole", "a.dzn"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := suite.Load([]string{dir}, "encoding"); err == nil || !strings.Contains(err.Error(), "several models (x.mzn, y.mzn)") {
		t.Errorf("got the error %v", err)
	}
}
