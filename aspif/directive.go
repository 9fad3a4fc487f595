package aspif

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

func (t *theory) show(a *theoryAtom) error {
	t.variables.selective = true
	for _, e := range a.elements {
		if e.is("/", 2) && e.args[0].kind == symbolTerm {
			arity, err := integer(e.args[1])
			if err != nil {
				return err
			}
			t.variables.shownSignatures[signature{e.args[0].name, arity}] = true
			continue
		}
		s, err := evaluate(e)
		if err != nil || s.kind == numberSymbol {
			return fmt.Errorf("%s is neither a variable nor of the form name/arity", e)
		}
		t.variables.shownNames[s.String()] = true
	}
	return nil
}

// optimize adds the elements of &minimize or &maximize, each term or term@priority.
func (t *theory) optimize(a *theoryAtom) error {
	sign := int64(1)
	if a.name == "maximize" {
		sign = -1
	}
	for _, e := range a.elements {
		var priority int64
		var err error
		if e.is("@", 2) {
			if priority, err = integer(e.args[1]); priority < math.MinInt32 || priority > math.MaxInt32 {
				return fmt.Errorf("the priority of %s does not fit in 32 bits", e)
			}
			e = e.args[0]
		}
		s := sum{theory: t}
		if err := cmp.Or(err, s.add(e, sign)); err != nil {
			return err
		}
		if s.constant != 0 {
			s.views = append(s.views, model.Const(s.constant))
		}
		t.model.Minimize(int(priority), s.views...)
	}
	return nil
}

// noteLoop reads &incmode{("imin",imin); ...}, through which our grammar passes
// on the constants of clingo's loop. One that is undefined keeps its own name.
func (t *theory) noteLoop(a *theoryAtom) error {
	t.loop = map[string]string{}
	for _, e := range a.elements {
		pair, err := evaluate(e)
		if err != nil || len(pair.args) != 2 {
			return fmt.Errorf("%s is no pair of a name and a value", e)
		}
		if name, value := strings.Trim(pair.args[0].name, `"`), pair.args[1].String(); name != value {
			t.loop[name] = value
		}
	}
	return nil
}
