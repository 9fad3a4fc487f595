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

// MiniZinc escapes nothing, so a file's name ends only where four numbers follow.
var place = regexp.MustCompile(`\|(\d{1,9})\|(\d{1,9})\|(\d{1,9})\|(\d{1,9})\|`)

// Frames yields the steps of path, up to any that is malformed.
func Frames(path string) iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		for rest := path; ; {
			at := place.FindStringSubmatchIndex(rest)
			if at == nil {
				return
			}
			number := func(i int) int32 {
				n, _ := strconv.Atoi(rest[at[2*i]:at[2*i+1]])
				return int32(n)
			}
			frame := Frame{File: rest[:at[0]], Span: Span{number(1), number(2), number(3), number(4)}}
			if frame.What, rest, _ = strings.Cut(rest[at[1]:], ";"); !yield(frame) {
				return
			}
		}
	}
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
