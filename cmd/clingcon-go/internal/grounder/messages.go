package grounder

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// A messageFilter reads clingo's standard error. It passes on the messages
// about the program, under the user's file names, keeps back those about
// clingo's own run, and hands the lines of a script's hook to the link.
type messageFilter struct {
	to      io.Writer
	link    *link
	pending []byte
	// failure is clingo's last word, which may have several lines.
	failure string
	// blamesProgram means that an error has a place in the user's text.
	blamesProgram, blamesGrammar bool
}

var (
	failureLine = regexp.MustCompile(`^\*\*\* ERROR: \(\w+\): `)
	placedError = regexp.MustCompile(`(^|: )\S.*:[0-9-]+: error|(^|: )Traceback|^<cmd>: error`)
)

func (f *messageFilter) Write(p []byte) (int, error) {
	for rest := p; ; {
		line, more, complete := bytes.Cut(rest, []byte("\n"))
		if f.pending = append(f.pending, line...); !complete {
			return len(p), nil
		}
		// A script's unfinished line on standard error may precede a request.
		if before, request, found := bytes.Cut(f.pending, []byte(requestMark)); found {
			f.link.receive(string(request))
			f.pending = before
		} else {
			f.pass()
		}
		rest = more
	}
}

func (f *messageFilter) flush() {
	if len(f.pending) > 0 {
		f.pass()
	}
	f.failure = strings.TrimSpace(f.failure)
}

func (f *messageFilter) pass() {
	text := f.link.program.uncopy(string(f.pending))
	f.pending = f.pending[:0]
	if placedError.MatchString(text) {
		f.blamesGrammar = f.blamesGrammar || strings.HasPrefix(text, grammarName) && !strings.Contains(text, "redefinition")
		f.blamesProgram = !f.blamesGrammar
	}
	switch opening := failureLine.FindString(text); {
	case strings.HasPrefix(text, "*** Info"):
	case opening != "":
		f.failure = text[len(opening):]
	case f.failure != "":
		f.failure += "\n" + text
	default:
		_, _ = fmt.Fprintln(f.to, text) // A closed standard error must not stop the grounder.
	}
}
