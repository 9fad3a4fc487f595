// Package sideprogram adds to a FlatZinc model the logic program that it states
// through the predicates of clingcon.mzn.
package sideprogram

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/grounder"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Program collects a model's rules and names. The zero value has none.
type Program struct {
	// Files hold further rules. They are the user's own, and so are trusted.
	Files []string
	// AllowScripts lets the model's own rules run scripts and include files.
	AllowScripts bool

	texts    []string
	bindings []*binding
	byName   map[string]*binding
}

// AddTo grounds the program into m, the model whose calls it has recorded, and
// writes the grounder's warnings to messages. An empty program needs no grounder.
func (p *Program) AddTo(ctx context.Context, m *model.Model, messages io.Writer) error {
	if len(p.Files)+len(p.texts)+len(p.bindings) == 0 {
		return nil
	}
	objectives := len(m.Objectives)
	step, err := p.ground(ctx, m, messages)
	switch {
	case errors.Is(err, grounder.ErrConfined):
		return fmt.Errorf("%w; if you trust this one, pass --allow-scripts", err)
	case err != nil:
		return fmt.Errorf("in the side program: %w", err)
	case step.Incremental:
		return errors.New("a side program is solved in one step, so its script cannot have a main function")
	case len(m.Objectives) > objectives:
		return errors.New("&minimize and &maximize have no place in a side program: state the objective in the model's solve item")
	}
	return p.connect(m, step)
}

func (p *Program) sources() ([]grounder.Source, error) {
	var sources []grounder.Source
	for i, text := range p.texts {
		name := "asp_program"
		if len(p.texts) > 1 {
			name += fmt.Sprintf("[%d]", i+1)
		}
		source, err := grounder.Read(name, strings.NewReader(text))
		if err != nil {
			return nil, err
		}
		source.Confined = !p.AllowScripts
		sources = append(sources, source)
	}
	for _, name := range p.Files {
		source, err := grounder.ReadFile(name)
		if err != nil {
			return nil, err
		}
		sources = append(sources, source)
	}
	declarations := []byte("#show.\n")
	for _, b := range p.bindings {
		declarations = b.declare(declarations)
	}
	return append(sources, grounder.Source{Name: "<names of the model>", Text: declarations}), nil
}

func (p *Program) ground(ctx context.Context, m *model.Model, messages io.Writer) (aspif.Step, error) {
	sources, err := p.sources()
	if err != nil {
		return aspif.Step{}, err
	}
	var said strings.Builder
	run, err := grounder.Start(ctx, grounder.Job{Sources: sources, Side: true, Messages: &said})
	if err != nil {
		return aspif.Step{}, err
	}
	reader := aspif.NewReader(run, m)
	for _, b := range p.bindings {
		for i, x := range b.views {
			reader.Bind(b.shape.Term(b.name, i), x)
		}
	}
	step, err := reader.NextContext(ctx)
	_ = run.Close()
	if err != nil && said.Len() > 0 {
		return step, fmt.Errorf("%w\n%s", err, quoteLines(strings.TrimSpace(said.String()), sources[:len(p.texts)]))
	}
	_, _ = io.WriteString(messages, said.String()) // Warnings are no reason to fail.
	return step, err
}

var errorLine = regexp.MustCompile(`(?m)^(asp_program[^:]*):([0-9]+):.* error: .*$`)

// quoteLines adds to each error the line that it is about, since a string in a
// model has no line numbers to look for.
func quoteLines(messages string, sources []grounder.Source) string {
	return errorLine.ReplaceAllStringFunc(messages, func(message string) string {
		place := errorLine.FindStringSubmatch(message)
		number, _ := strconv.Atoi(place[2])
		for _, source := range sources {
			if lines := strings.Split(string(source.Text), "\n"); source.Name == place[1] && 0 < number && number <= len(lines) {
				return fmt.Sprintf("%s\n  line %d: %.200s", message, number, strings.TrimSpace(lines[number-1]))
			}
		}
		return message
	})
}

// connect makes each bound atom agree with its Boolean in the model.
func (p *Program) connect(m *model.Model, step aspif.Step) error {
	derived := make([]bool, len(m.Domains))
	derived[model.True.Var()] = true
	for _, atom := range m.Atoms {
		derived[atom] = true
	}
	atoms := make(map[string]model.Lit, len(step.Outputs))
	for _, o := range step.Outputs {
		if b := p.bindingOf(o.Name); b != nil && b.role == inputAtoms && derived[o.If.Var()] {
			return fmt.Errorf("the input atom %s is in the head of a rule: rules can only read what asp_input binds", o.Name)
		}
		atoms[o.Name] = o.If
	}
	for _, v := range step.Variables {
		if b := p.bindingOf(v.Name); b != nil {
			return fmt.Errorf("the side program uses %s as a constraint variable, but the model binds no var int to it", v.Name)
		}
	}
	for _, b := range p.bindings {
		if b.role == facts {
			continue
		}
		for i, l := range b.lits {
			var agrees model.Clause
			if atom, mentioned := atoms[b.shape.Term(b.name, i)]; mentioned {
				agrees.Lits = []model.Lit{atom}
			}
			m.Reify(l, agrees)
		}
	}
	return nil
}

func (p *Program) bindingOf(term string) *binding {
	name, _, _ := strings.Cut(term, "(")
	return p.byName[name]
}
