package grounder

import "strings"

// The grounder counts a tuple of the objective once, and cannot be told to forget those
// that remove_minimize has removed. So if a script names that, each tuple gets the
// number of removals so far, from a function of that script's hook.

// noteRemoval is told each script. Only text that is yet to be written can have epochs, and all must.
func (p *program) noteRemoval(language, script string) {
	if p.served && p.written == 0 && strings.Contains(script, "remove_minimize") {
		p.epochLanguage = language
	}
}

// noteTuples notes where the tuples end, if l is about to read the rest of a statement that has any.
func (f *file) noteTuples(l lexer, t token) {
	switch string(l.text[t.start:t.end]) {
	case "#minimize", "#minimise", "#maximize", "#maximise":
		for closer := l.next(); l.is(closer, "{") || l.is(closer, ";"); {
			e := readElement(&l)
			if closer = e.closer; e.term != "" {
				f.tupleEnds = append(f.tupleEnds, e.termEnd)
			}
		}
	case ":":
		if !l.sees("~") {
			return
		}
		l.skipStatement()
		for t = l.next(); t.kind != endToken && !l.is(t, "]"); {
			t = l.next()
		}
		f.tupleEnds = append(f.tupleEnds, t.start)
	}
}

func (p *program) epochEdits(f *file) (edits []edit) {
	for _, end := range f.tupleEnds {
		if p.epochLanguage != "" {
			edits = append(edits, edit{end, end, ",@clingcon_" + p.epochLanguage + "_epoch()"})
		}
	}
	return edits
}
