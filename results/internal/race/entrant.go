package race

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/clingcon-go/clingcon-go/results/internal/asp"
	"github.com/clingcon-go/clingcon-go/results/internal/minizinc"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// An Entrant is a labelled solver with its flags. Just one of its solvers is set.
type Entrant struct {
	Label    string
	MiniZinc *minizinc.Solver
	ASP      *asp.Solver
}

// parseEntrant reads "[LABEL=]SOLVER [FLAG...]", with a shell's quoting.
func parseEntrant(spec string) (label string, command []string, err error) {
	command, err = shellquote.Split(backslashesKept(spec))
	if err != nil {
		return "", nil, fmt.Errorf("entrant %q: %w", spec, err)
	}
	if len(command) > 0 {
		if before, solver, labelled := strings.Cut(command[0], "="); labelled {
			label, command[0] = before, solver
		}
	}
	if len(command) == 0 || command[0] == "" {
		return "", nil, fmt.Errorf("entrant %q names no solver: write [LABEL=]SOLVER [FLAG...]", spec)
	}
	if label == "" {
		solver := strings.TrimSuffix(filepath.Base(command[0]), ".msc")
		label = strings.Join(append([]string{solver}, withoutPaths(command[1:])...), " ")
	}
	return label, command, nil
}

// backslashesKept protects Windows paths, whose separator a shell takes for an escape.
func backslashesKept(spec string) string {
	if filepath.Separator == '\\' {
		return filepath.ToSlash(spec)
	}
	return spec
}

func (p *Plan) enter(ctx context.Context, spec string, logicPrograms bool) error {
	label, command, err := parseEntrant(spec)
	if err != nil {
		return err
	}
	if _, taken := p.entrant(label); taken {
		return fmt.Errorf("two entrants are called %q: label them, as in 'LABEL=%s'", label, command[0])
	}
	if logicPrograms {
		solver, err := asp.Find(ctx, command)
		p.Entrants = append(p.Entrants, Entrant{Label: label, ASP: &solver})
		return err
	}
	solver, err := p.MiniZinc.Solver(ctx, command[0], command[1:])
	if err != nil {
		return err
	}
	if err := p.MiniZinc.TryFlags(ctx, solver); err != nil {
		return fmt.Errorf("MiniZinc rejects the entrant %q: %w", spec, err)
	}
	p.Entrants = append(p.Entrants, Entrant{Label: label, MiniZinc: &solver})
	return nil
}

func (p *Plan) entrant(label string) (Entrant, bool) {
	for _, e := range p.Entrants {
		if e.Label == label {
			return e, true
		}
	}
	return Entrant{}, false
}

func (e Entrant) describe() record.Solver {
	if s := e.ASP; s != nil {
		return record.Solver{ID: filepath.Base(s.Command[0]), Version: s.Version, Flags: withoutPaths(s.Command[1:])}
	}
	return record.Solver{ID: e.MiniZinc.ID, Version: e.MiniZinc.Version, Flags: withoutPaths(e.MiniZinc.Flags)}
}

func (e Entrant) threads() int {
	if e.ASP != nil {
		return e.ASP.Threads()
	}
	return e.MiniZinc.Threads()
}
