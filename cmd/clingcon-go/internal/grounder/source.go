package grounder

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/internal/textio"
)

// A Source is the text of a logic program.
type Source struct {
	// Name stands in messages. Includes are looked for next to it.
	Name string
	// Text is in UTF-8.
	Text []byte
	// Confined refuses whatever could run code or read a file.
	Confined bool
}

// Read returns the source in r, however its editor saved it.
func Read(name string, r io.Reader) (Source, error) {
	text, err := io.ReadAll(textio.NewReader(r))
	return Source{Name: name, Text: text}, err
}

// ReadFile is [Read] for the named file.
func ReadFile(name string) (Source, error) {
	file, err := os.Open(name)
	if err != nil {
		return Source{}, err
	}
	defer file.Close()
	return Read(name, file)
}

// An edit replaces a stretch of text, and keeps the lines where they are.
type edit struct {
	start, end int
	text       string
}

func (s Source) edited(edits []edit) []byte {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Compare(a.start, b.start) })
	var out []byte
	at := 0
	for _, e := range edits {
		if e.start < at {
			continue
		}
		out = append(append(out, s.Text[at:e.start]...), e.text...)
		for i, c := range s.Text[e.start:e.end] {
			if c == '\n' {
				out = append(out, '\n')
			} else if i >= len(e.text) {
				out = append(out, ' ')
			}
		}
		at = e.end
	}
	return append(out, s.Text[at:]...)
}

func (s Source) errorAt(t token, format string, args ...any) error {
	line := 1 + bytes.Count(s.Text[:t.start], []byte("\n"))
	return fmt.Errorf("%s:%d: %s", s.Name, line, fmt.Sprintf(format, args...))
}

// findInclude looks where clingo does: in the working folder, next to the
// including file, and along CLINGOPATH. It returns "" if there is no such file.
func (s Source) findInclude(name string) string {
	places := []string{name}
	if !filepath.IsAbs(name) {
		for _, folder := range append([]string{filepath.Dir(s.Name)}, filepath.SplitList(os.Getenv("CLINGOPATH"))...) {
			places = append(places, filepath.Join(folder, name))
		}
	}
	for _, place := range places {
		if _, err := os.Stat(place); err == nil {
			return place
		}
	}
	return ""
}

// identity is the same for all paths to one file.
func identity(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

var (
	escape   = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace
	unescape = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\n`, "\n").Replace
)
