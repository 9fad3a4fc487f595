package grounder

import (
	"slices"
	"strings"
)

// When clingo only grounds, each step's result is unknown, so it is the solver
// that must stop the loop of incmode. The constant istop goes by another name,
// lest the value "UNKNOWN" end the grounder after one step.
const stopName, stopAlias = "istop", "istop'"

// noteStop records an occurrence of istop, which follows the token previous.
func (p *program) noteStop(f *file, previous string, t token) {
	f.stops = append(f.stops, edit{t.start, t.end, stopAlias})
	p.definesStop = p.definesStop || previous == "#const"
}

func (p *program) hidesStop() bool { return p.loop && p.definesStop }

// constantOptions returns clingo's options for definitions of the form name=value.
func (p *program) constantOptions(definitions []string) []string {
	options := slices.Clone(definitions)
	for i, definition := range definitions {
		if name, value, _ := strings.Cut(definition, "="); p.loop && strings.TrimSpace(name) == stopName {
			definition, p.definesStop = stopAlias+"="+value, true
		}
		options[i] = "--const=" + definition
	}
	return options
}

// loopConstants returns the directive that carries the constants of the loop
// into the ground program.
func (p *program) loopConstants() string {
	switch {
	case p.hidesStop():
		return `&incmode{ ("imin",imin); ("imax",imax); ("istop",` + stopAlias + ") }.\n"
	case p.loop:
		return `&incmode{ ("imin",imin); ("imax",imax) }.` + "\n"
	}
	return ""
}
