package model_test

import (
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
)

func TestIllFormedGlobalsAreRefused(t *testing.T) {
	one := []model.View{model.Const(1)}
	for want, c := range map[string]model.Constraint{
		"row 1 has 2 values for 1 views": model.Table{Views: one, Rows: [][]int64{{1}, {1, 2}}},
		"the same axes":                  model.NoOverlap{Boxes: []model.Box{{Origin: one, Size: one}, {Origin: one}}},
		"0 are marked":                   model.Regular{Next: [][]int{{0}}},
		"no state 1 to start from":       model.Regular{Next: [][]int{{0}}, Accepting: []bool{true}, Start: 1},
		"state 0 leads to 1":             model.Regular{Next: [][]int{{1}}, Accepting: []bool{true}},
	} {
		m := model.New()
		m.Add(c)
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", c, err, want)
		}
	}
}
