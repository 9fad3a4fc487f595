package flatzinc

import (
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/model"
)

func TestAViolatedConstraintIsNamedByItsPlace(t *testing.T) {
	const (
		text   = "var 0..9: x;\nconstraint int_le(x, 8);\nconstraint int_le(x, 5) %s;\nsolve satisfy;"
		inJSON = `{"variables": {"x": {"type": "int", "domain": [[0, 9]]}}, "constraints": [
			{"id": "int_le", "args": ["x", 5], "ann": ["domain", %s]}], "solve": {"method": "satisfy"}}`
	)
	for _, c := range []struct{ file, annotation, want string }{
		{text, "", `m.fzn:3: int_le`},
		{text, `:: mzn_constraint_name("budget")`, `m.fzn:3: int_le "budget"`},
		{text, `:: mzn_path("a;b.mzn|7|1|7|9|bin|'<=';std.mzn|1|1|1|2|ca|int_le;")`, `a;b.mzn:7: int_le`},
		{text, `:: mzn_path("nonsense")`, `m.fzn:3: int_le`},
		{inJSON, `{"id": "mzn_constraint_name", "args": [{"string": "budget"}]}`, `m.fzn:2: int_le "budget"`},
	} {
		p, err := Read(t.Context(), strings.NewReader(strings.Replace(c.file, "%s", c.annotation, 1)), Options{Name: "m.fzn"})
		if err != nil {
			t.Fatal(err)
		}
		if err := p.Model.Check(model.Assignment{1, 7}); err == nil || err.Error() != c.want+" is violated" {
			t.Errorf("with %s: got %v, want %s", c.annotation, err, c.want)
		}
	}
}
