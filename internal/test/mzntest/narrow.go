package mzntest

import (
	"slices"
	"strconv"
	"strings"
)

// narrowModulus leaves the numbers of a model that is not large as they are.
const narrowModulus = 7

// Narrowed returns m with a small number in the place of each large one.
func (m *Model) Narrowed() *Model {
	narrow := *m
	narrow.Large, narrow.variables, narrow.constraints = false, nil, nil
	for _, v := range m.variables {
		narrow.variables = append(narrow.variables, v.narrowed())
	}
	for _, c := range m.constraints {
		narrow.constraints = append(narrow.constraints, c.narrowed())
	}
	if m.objective != nil {
		narrow.objective = m.objective.narrowed()
	}
	return &narrow
}

func (v variable) narrowed() variable {
	if v.sort != integer {
		return v
	}
	var values []int64
	for _, value := range v.values {
		values = append(values, value%narrowModulus)
	}
	slices.Sort(values)
	values = slices.Compact(values)
	v.declaration, v.values = strings.Replace(v.declaration, "{"+list(v.values)+"}", "{"+list(values)+"}", 1), values
	return v
}

func (e *expression) narrowed() *expression {
	if value, err := strconv.ParseInt(strings.Trim(e.text, "()"), 10, 64); err == nil {
		return constant(integer, value%narrowModulus)
	}
	narrow := *e
	narrow.args = nil
	for _, arg := range e.args {
		narrow.args = append(narrow.args, arg.narrowed())
	}
	return &narrow
}
