package grounder

import (
	"slices"
	"strconv"
	"strings"
)

// multisetAtoms are the atoms in which clingcon 5 counts equal elements apart:
// &sum{x; x} is 2*x, and &sum{D : job(J,D)} has a term for each job.
var multisetAtoms = []string{"sum", "nsum", "diff", "distinct", "disjoint", "minimize", "maximize"}

// elementTags returns the insertions that keep the grounder from merging the
// elements of the theory atom that l is about to read. They add to each tuple
// its position and the variables of its condition.
func elementTags(l *lexer) []edit {
	var tags []edit
	for position := 0; ; position++ {
		e := readElement(l)
		var extra []string
		if position > 0 || !e.last {
			extra = append(extra, strconv.Itoa(position))
		}
		if extra = append(extra, e.hidden...); e.termEnd > 0 && !e.isTuple && extra != nil {
			tags = append(tags, edit{e.termEnd, e.termEnd, "," + strings.Join(extra, ",")})
		}
		if e.last {
			return tags
		}
	}
}

type element struct {
	// termEnd is 0 if the element has no term.
	termEnd int
	// isTuple means that the user has said what keeps it apart from others.
	isTuple bool
	// hidden has the variables that only the condition mentions.
	hidden []string
	last   bool
}

func readElement(l *lexer) element {
	var e element
	var seen []string
	inCondition := false
	for depth := 0; ; {
		t := l.next()
		switch text := l.textOf(t); {
		case t.kind == endToken || text == "." || depth == 0 && text == "}":
			e.last = true
			return e
		case depth == 0 && text == ";":
			return e
		case depth == 0 && text == ":":
			inCondition = true
		case depth == 0 && text == "," && !inCondition:
			e.isTuple = true
		case text == "(" || text == "[" || text == "{":
			depth++
		case text == ")" || text == "]" || text == "}":
			depth--
		case t.kind == wordToken && isVariable(text) && !slices.Contains(seen, text):
			if seen = append(seen, text); inCondition {
				e.hidden = append(e.hidden, text)
			}
		}
		if !inCondition {
			e.termEnd = t.end
		}
	}
}
