package model

import (
	"fmt"
	"strconv"
)

// Origins tells where in the input the constraints of a model came from. It
// costs eight bytes for each, and never changes the set of solutions.
type Origins struct {
	// Of runs parallel to [Model.Constraints], and may end before that does.
	Of []Origin
	// Sources holds the text that origins share.
	Sources []Source
}

// An Origin is a place in the input. The zero value is an unknown place.
type Origin struct {
	// Source is 1 + an index into [Origins.Sources].
	Source int32
	// Line counts from 1, and is 0 if the input has no lines.
	Line int32
}

// A Source describes some constraints of the input. Any field may be empty.
type Source struct {
	File string
	// Kind is what the input's language calls them, such as a predicate.
	Kind string
	// Name is what the input's author calls them.
	Name string
	// Path leads back to the text that the input was compiled from.
	Path string
}

// Add keeps s, and returns the number by which an [Origin] refers to it.
func (o *Origins) Add(s Source) int32 {
	o.Sources = append(o.Sources, s)
	return int32(len(o.Sources))
}

// At returns the origin of constraint i.
func (o *Origins) At(i int) Origin {
	if i < len(o.Of) {
		return o.Of[i]
	}
	return Origin{}
}

// Source returns what is known of origin besides its line.
func (o *Origins) Source(origin Origin) Source {
	if origin.Source < 1 || int(origin.Source) > len(o.Sources) {
		return Source{}
	}
	return o.Sources[origin.Source-1]
}

// Place describes origin as `file:line: kind "name"`, less what is unknown.
func (o *Origins) Place(origin Origin) string {
	s := o.Source(origin)
	place := s.File
	extend := func(separator, text string) {
		if place != "" && text != "" {
			place += separator
		}
		place += text
	}
	switch line := strconv.Itoa(int(origin.Line)); {
	case origin.Line > 0 && place == "":
		place = "line " + line
	case origin.Line > 0:
		extend(":", line)
	}
	if s.Kind == "" && s.Name != "" {
		s.Kind = "constraint"
	}
	if extend(": ", s.Kind); s.Name != "" {
		extend(" ", strconv.Quote(s.Name))
	}
	return place
}

// Attribute gives origin to the constraints from number first on.
func (m *Model) Attribute(first int, origin Origin) {
	of := m.Origins.Of[:min(first, len(m.Origins.Of))]
	for len(of) < first {
		of = append(of, Origin{})
	}
	for len(of) < len(m.Constraints) {
		of = append(of, origin)
	}
	m.Origins.Of = of
}

// Describe names constraint i for a message: by its origin, or else by its
// number and type.
func (m *Model) Describe(i int) string {
	if place := m.Origins.Place(m.Origins.At(i)); place != "" {
		return place
	}
	return fmt.Sprintf("constraint %d (%T)", i, m.Constraints[i].Constraint)
}
