package grounder

import (
	_ "embed"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// A hook is a script of ours that runs beside the user's. It diverts what they
// print, which would end up in the ground program, and gives their main a
// Control whose solve asks us. It writes each request as a line on standard
// error, after requestMark, and reads the reply as a line of standard input. Both
// are fields between tabs.
var (
	//go:embed hook.py
	pythonHook string
	//go:embed hook.lua
	luaHook string
)

const (
	hookName    = "<clingcon-go>"
	requestMark = "\x01clingcon-go\t"
)

var (
	scriptStart   = regexp.MustCompile(`^#script\s*\(\s*(python|lua)\s*\)`)
	escapeField   = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`).Replace
	unescapeField = strings.NewReplacer(`\\`, `\`, `\t`, "\t", `\n`, "\n", `\r`, "\r").Replace
)

func (p *program) noteScript(keyword string) {
	match := scriptStart.FindStringSubmatch(keyword)
	if match == nil {
		return
	}
	if p.noteRemoval(match[1], keyword); !slices.Contains(p.languages, match[1]) {
		p.languages = append(p.languages, match[1])
	}
}

// newHooks returns the hook of each language that has had none yet.
func (p *program) newHooks() string {
	var text strings.Builder
	for _, language := range p.languages[p.hooked:] {
		if language == "python" {
			fmt.Fprintf(&text, "#script (python)\nexec(compile(%q, %q, 'exec'), {'served': '%t' == 'true', 'has_epochs': '%t' == 'true'})\n#end.\n",
				pythonHook, hookName, p.served, p.epochLanguage == language)
		} else {
			fmt.Fprintf(&text, "#script (lua)\nload(%q, %q)(%t, %t)\n#end.\n", luaHook, "="+hookName, p.served, p.epochLanguage == language)
		}
	}
	p.hooked = len(p.languages)
	return text.String()
}

// A Request comes from the Control of a main script, which by its verb may wait for a reply.
type Request struct {
	Verb   string
	Fields []string
	link   *link
}

// Reply answers the request.
func (r Request) Reply(fields ...string) { r.link.send("ok", fields) }

// Refuse raises an error in the script.
func (r Request) Refuse(err error) { r.link.send("error", []string{err.Error()}) }

// A link is our end of the talk with a hook.
type link struct {
	program *program
	printed io.Writer
	replies io.Writer
	serve   func(Request)
}

func (l *link) send(status string, fields []string) {
	line := []byte(status)
	for _, field := range fields {
		line = append(append(line, '\t'), escapeField(field)...)
	}
	_, _ = l.replies.Write(append(line, '\n')) // A script that is gone shows in how the grounder ends.
}

func (l *link) receive(line string) {
	fields := strings.Split(strings.TrimSuffix(line, "\r"), "\t")
	for i, field := range fields {
		fields[i] = unescapeField(field)
	}
	r := Request{fields[0], fields[1:], l}
	switch text := strings.Join(r.Fields, "\t"); {
	case r.Verb == "print":
		_, _ = io.WriteString(l.printed, text) // The solver's own next write fails too.
	case l.replies == nil:
	case r.Verb == "add":
		l.answer(r, l.program.block, text)
	case r.Verb == "load":
		l.answer(r, l.program.load, text)
	default:
		l.serve(r)
	}
}

// answer replies with the hooks that new text needs, and with what to use in its place.
func (l *link) answer(r Request, rewrite func(string) (string, error), text string) {
	text, err := rewrite(text)
	if err != nil {
		r.Refuse(err)
		return
	}
	r.Reply(l.program.newHooks(), text)
}

// block edits text that a script adds, as if it were in a source.
func (p *program) block(text string) (string, error) {
	f := &file{Source: Source{Name: "<block>", Text: []byte(text)}}
	if err := p.scan(f); err != nil {
		return "", err
	}
	return string(p.text(f)), p.writeCopies()
}

// load returns the path of the copy of a file that a script loads.
func (p *program) load(name string) (string, error) {
	source, err := ReadFile(name)
	if err != nil {
		return "", err
	}
	f, err := p.add(source)
	if err != nil {
		return "", err
	}
	return f.copyPath, p.writeCopies()
}
