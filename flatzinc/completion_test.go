package flatzinc

import (
	"strings"
	"testing"
)

func TestOnlyIntroducedAndCountedDefinitionsAreCompleted(t *testing.T) {
	const text = `var 0..3: x; var bool: B; var 0..1: n;
		constraint int_le_imp(x, 1, B) :: defines_var(B); constraint bool2int(B, n); solve satisfy;`
	const asJSON = `{"variables": {"x": {"type": "int", "domain": [[0, 3]]}, "B": {"type": "bool"}, "n": {"type": "int"}},
		"constraints": [{"id": "int_le_imp", "args": ["x", 1, "B"], "defines": "B"}, {"id": "bool2int", "args": ["B", "n"]}],
		"solve": {"method": "satisfy"}}`
	without := func(part string) string { return strings.Replace(text, part, "", 1) }
	for _, c := range []struct {
		source, name string
		completed    bool
	}{
		{text, "X_INTRODUCED_7_", true},
		{asJSON, "X_INTRODUCED_7_", true},
		{text, "own", false},
		{asJSON, "own", false},
		{without(":: defines_var(B)"), "X_INTRODUCED_7_", false},
		{without("constraint bool2int(B, n);"), "X_INTRODUCED_7_", false},
		{strings.Replace(text, "solve", "constraint int_le_imp(1, x, B); solve", 1), "X_INTRODUCED_7_", false},
	} {
		source := strings.ReplaceAll(c.source, "B", c.name)
		if got := mustRead(t, source).Model.Constraints[0].Iff; got != c.completed {
			t.Errorf("completed is %t in\n%s", got, source)
		}
	}
}
