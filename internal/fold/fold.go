// Package fold writes many tuples of indices in few words.
package fold

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Boxes returns products of sets that together have just the given tuples, which are all
// as long. A set is written as its values, with runs of integers as ranges: "1..3,7".
func Boxes(tuples [][]string) (boxes [][]string) {
	if len(tuples) == 0 || len(tuples[0]) == 0 {
		return [][]string{nil}
	}
	var heads []string
	tails := map[string][][]string{}
	for _, t := range tuples {
		if tails[t[0]] == nil {
			heads = append(heads, t[0])
		}
		tails[t[0]] = append(tails[t[0]], t[1:])
	}
	sortNumbers(heads)
	var sets [][]string
	places := map[string]int{}
	for _, head := range heads {
		for _, tail := range Boxes(tails[head]) {
			key := strings.Join(tail, "\x00")
			if _, isKnown := places[key]; !isKnown {
				places[key], sets, boxes = len(boxes), append(sets, nil), append(boxes, append([]string{""}, tail...))
			}
			sets[places[key]] = append(sets[places[key]], head)
		}
	}
	for i, set := range sets {
		boxes[i][0] = ranges(set)
	}
	return boxes
}

// sortNumbers leaves other values, such as those of an enum, in their order.
func sortNumbers(values []string) {
	slices.SortStableFunc(values, func(a, b string) int {
		x, _ := strconv.Atoi(a)
		y, _ := strconv.Atoi(b)
		return cmp.Compare(x, y)
	})
}

func ranges(values []string) string {
	var parts []string
	for len(values) > 0 {
		run := 1
		for first, err := strconv.Atoi(values[0]); err == nil && run < len(values) && values[run] == strconv.Itoa(first+run); {
			run++
		}
		if parts = append(parts, values[0]); run > 1 {
			parts[len(parts)-1] += ".." + values[run-1]
		}
		values = values[run:]
	}
	return strings.Join(parts, ",")
}
