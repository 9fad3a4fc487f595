// Package mznpath reads the mzn_path annotations of "minizinc --keep-paths".
// A path lists the expressions that MiniZinc went through, outermost first, on
// its way from an item of the model to a constraint of the FlatZinc.
package mznpath

import (
	"iter"
	"regexp"
	"strconv"
	"strings"
)

// A Frame is one step of a path.
type Frame struct {
	File string
	Span
	// What is the kind of expression, such as "ca|forall", or a binding, "i=3".
	What string
}

// A Span is a stretch of text. Lines and columns count from 1, and the last
// column is included.
type Span struct{ Line, Column, LastLine, LastColumn int32 }

// Frames yields the steps of path, up to any that is malformed.
func Frames(path string) iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		// MiniZinc escapes nothing, so a file's name ends only where four numbers follow.
		for rest, end := path, 0; ; {
			bar := strings.IndexByte(rest[end:], '|')
			if end += bar + 1; bar < 0 {
				return
			}
			if span, after, ok := cutSpan(rest[end:]); ok {
				frame := Frame{File: rest[:end-1], Span: span}
				if frame.What, rest, _ = strings.Cut(after, ";"); !yield(frame) {
					return
				}
				end = 0
			}
		}
	}
}

func cutSpan(text string) (s Span, rest string, ok bool) {
	for _, field := range [...]*int32{&s.Line, &s.Column, &s.LastLine, &s.LastColumn} {
		var digits string
		digits, text, ok = strings.Cut(text, "|")
		n, err := strconv.ParseUint(digits, 10, 31)
		if !ok || err != nil {
			return Span{}, "", false
		}
		*field = int32(n)
	}
	return s, text, true
}

// First returns the outermost step of path that has a place.
func First(path string) (Frame, bool) {
	for frame := range Frames(path) {
		if frame.File != "" && frame.Line > 0 {
			return frame, true
		}
	}
	return Frame{}, false
}

var binding = regexp.MustCompile(`^(\w+|'[^']*')=`)

// IsBinding reports whether f gives a loop variable its value.
func (f Frame) IsBinding() bool { return binding.MatchString(f.What) }
