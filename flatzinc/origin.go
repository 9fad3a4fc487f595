package flatzinc

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/clingcon-go/clingcon-go/internal/mznpath"
	"github.com/clingcon-go/clingcon-go/model"
)

// A label is what annotations tell of the MiniZinc constraint behind an item.
type label struct {
	name, path string
	// defines marks defines_var, which only guards ask about.
	defines bool
}

// note takes from an annotation with one string what belongs in a label.
func (l *label) note(annotation, text string) {
	switch annotation {
	case "mzn_constraint_name":
		l.name = text
	case "mzn_expression_name":
		l.name = cmp.Or(l.name, text)
	case "mzn_path":
		l.path = text
	}
}

// describe adds to a predicate's name what is known of the constraint behind it.
func (l label) describe(predicate string) string {
	if l.name != "" {
		predicate += " " + strconv.Quote(l.name)
	}
	if frame, ok := mznpath.First(l.path); ok {
		predicate += fmt.Sprintf(" (from %s:%d)", frame.File, frame.Line)
	}
	return predicate
}

type labelledPredicate struct {
	predicate int32
	label
}

// labelled returns the position in d.predicates of a predicate with a label.
// Items share these, so that a label costs an item no room.
func (d *document) labelled(predicate int32, l label) int32 {
	if l == (label{}) {
		return predicate
	}
	key := labelledPredicate{predicate, l}
	i, ok := d.labelledAt[key]
	if !ok {
		i = int32(len(d.predicates))
		d.predicates = append(d.predicates, d.predicates[predicate])
		d.predicates[i].label, d.labelledAt[key] = l, i
	}
	return i
}

// addSources describes each of d.predicates, in order, in the model's origins.
func (l *loader) addSources() {
	l.modelLines = make([]int32, len(l.d.predicates))
	for i, p := range l.d.predicates {
		source := model.Source{File: l.d.options.Name, Kind: p.name, Name: p.label.name, Path: p.label.path}
		if frame, ok := mznpath.First(source.Path); ok {
			source.File, l.modelLines[i] = frame.File, frame.Line
		}
		l.m.Origins.Add(source)
	}
	l.m.Origins.Of = make([]model.Origin, 0, cap(l.m.Constraints))
}

// originOf returns the place of item: in the MiniZinc model, if its path tells that.
func (l *loader) originOf(item constraintItem) model.Origin {
	if l.modelLines == nil {
		return model.Origin{}
	}
	return model.Origin{Source: item.predicate + 1, Line: cmp.Or(l.modelLines[item.predicate], item.line)}
}
