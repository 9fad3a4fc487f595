package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/mznguard"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/internal/mznpath"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Constraint is one of the model's own, for one value of each loop variable around it.
type Constraint struct {
	File string `json:"file"`
	// Line is where its constraint item starts.
	Line    int     `json:"line"`
	Name    string  `json:"name,omitempty"`
	Indices []Index `json:"indices,omitempty"`
	// Text is the part of the item that is meant, and TextLine where that starts.
	Text     string `json:"text,omitempty"`
	TextLine int    `json:"text_line,omitempty"`
}

// An Index is a loop variable and its value.
type Index struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

func indexOf(binding string) Index {
	name, value, _ := strings.Cut(binding, "=")
	return Index{strings.TrimSpace(name), strings.TrimSpace(value)}
}

// A tracing is where a FlatZinc constraint came from.
type tracing struct {
	// key is the same for all that came from one constraint.
	key string
	Constraint
	// soft tells that it goes when that constraint does.
	soft bool
}

// A tracer traces an item. One that it does not know always holds.
type tracer func(flatzinc.Item) (t tracing, known bool)

// groups collects the constraints of a model as its FlatZinc is read.
type groups struct {
	trace       tracer
	constraints []*Constraint
	selectors   []model.Lit
	byKey       map[string]*group
	// guards has what each item got, in order.
	guards []model.Lit
}

type group struct {
	Constraint
	selector model.Lit
}

// guard is a [flatzinc.Options.Guard].
func (g *groups) guard(m *model.Model, item flatzinc.Item) model.Lit {
	l := g.selector(m, item)
	g.guards = append(g.guards, l)
	return l
}

func (g *groups) selector(m *model.Model, item flatzinc.Item) model.Lit {
	t, known := g.trace(item)
	if !known {
		return model.True
	}
	own := g.byKey[t.key]
	if own == nil {
		own = &group{Constraint: t.Constraint}
		g.byKey[t.key] = own
	}
	// MiniZinc puts the name on only some of them.
	if own.Name = cmp.Or(own.Name, item.Name); !t.soft {
		return model.True
	}
	if own.selector == model.True {
		own.selector = m.NewBool()
		g.constraints, g.selectors = append(g.constraints, &own.Constraint), append(g.selectors, own.selector)
	}
	return own.selector
}

func tracingOf(part *mznguard.Part, bindings []string, soft bool) tracing {
	t := tracing{
		key: fmt.Sprintf("%p%q", part, bindings), soft: soft,
		Constraint: Constraint{File: part.File, Line: part.Line, Name: part.Name, Text: part.Text, TextLine: part.TextLine},
	}
	for _, binding := range bindings {
		t.Indices = append(t.Indices, indexOf(binding))
	}
	return t
}

// traceParts traces the constraints of a model with guards.
func traceParts(r *mznguard.Rewritten) tracer {
	return func(item flatzinc.Item) (tracing, bool) {
		part, bindings := r.Trace(item.Path)
		if part == nil {
			return tracing{}, false
		}
		return tracingOf(part, bindings, item.Kind == mznguard.GuardPredicate || !part.Guarded && !item.Defines), true
	}
}

// traceDeclarations traces what the declarations of a model with guards say, as well.
func traceDeclarations(r *mznguard.Rewritten) tracer {
	parts := traceParts(r)
	return func(item flatzinc.Item) (tracing, bool) {
		if t, known := parts(item); known {
			return t, true
		}
		declaration, known := r.Declaration(item.Path)
		if !known {
			return tracing{}, false
		}
		t := tracingOf(declaration, nil, true)
		t.key = fmt.Sprint(t.File, ":", t.Line)
		return t, true
	}
}

// traceFlatZinc groups constraints by their paths, or else by their names. Each
// other one is on its own. One that only gives a Boolean its meaning always holds.
func traceFlatZinc(nameOf func(path string) string) tracer {
	count := 0
	return func(item flatzinc.Item) (tracing, bool) {
		count++
		t := tracing{key: fmt.Sprint(count), Constraint: Constraint{File: item.File, Line: item.Line, Text: item.Kind}}
		if item.Name != "" {
			t.key = "name " + item.Name
		}
		if outer, ok := mznpath.First(item.Path); ok {
			t.key, t.Constraint = fmt.Sprint(outer.File, outer.Span), Constraint{File: nameOf(outer.File), Line: int(outer.Line)}
			for frame := range mznpath.Frames(item.Path) {
				if frame.IsBinding() && frame.File == outer.File && outer.Line <= frame.Line && frame.Line <= outer.LastLine {
					t.key, t.Indices = t.key+";"+frame.What, append(t.Indices, indexOf(frame.What))
				}
			}
		}
		t.soft = !item.Defines || !item.Reified
		return t, t.soft && item.Kind != "int2float" && (item.Kind != "bool2int" && item.Kind != "bool_not" || !item.Defines)
	}
}

// names returns what a user may call a constraint: by its place, or by its name if it has one.
func (c *Constraint) names() []string {
	place := fmt.Sprint(c.File, ":", c.Line)
	if c.Name == "" {
		return []string{place}
	}
	return []string{place, c.Name}
}

func (c *Constraint) label() string { return c.names()[len(c.names())-1] }

func (g *groups) names() (names []string) {
	for _, c := range g.constraints {
		names = append(names, c.names()...)
	}
	return names
}

// describe lists some constraints in the order of the model.
func (g *groups) describe(members []int, isProven, byName bool) Set {
	set := Set{Constraints: []Constraint{}, Proven: isProven}
	for _, i := range members {
		set.Constraints = append(set.Constraints, *g.constraints[i])
	}
	slices.SortStableFunc(set.Constraints, func(a, b Constraint) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.TextLine, b.TextLine))
	})
	for _, c := range set.Constraints {
		if byName && !slices.Contains(set.Names, c.label()) {
			set.Names = append(set.Names, c.label())
		}
	}
	return set
}
