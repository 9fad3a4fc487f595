package grounder

import "strings"

const grammarName = "<constraint grammar>"

// theoryAtoms are those of the paper's Listing 1 and of clingcon 5.
var theoryAtoms = []struct{ name, definition string }{
	{"dom", "{=}, term, any"},
	{"sum", "{<=,=,>=,<,>,!=}, term, any"},
	{"nsum", "{<=,=,>=,<,>,!=}, term, any"},
	{"diff", "{<=,=,>=,<,>,!=}, term, any"},
	{"distinct", "any"},
	{"disjoint", "any"},
	{"show", "directive"},
	{"minimize", "directive"},
	{"maximize", "directive"},
	{"incmode", "directive"},
}

// All atoms share one kind of term. The aspif reader says where an operator is
// out of place, and can show the ground atom when it does.
const theoryTerm = `term {
	+ : 5, unary; - : 5, unary;
	** : 4, binary, right;
	* : 3, binary, left; / : 3, binary, left; \ : 3, binary, left;
	+ : 2, binary, left; - : 2, binary, left;
	.. : 1, binary, left;
	@ : 0, binary, left
}`

// grammar defines the theory atoms that the program does not define itself.
func (p *program) grammar() string {
	parts := []string{theoryTerm}
	for _, atom := range theoryAtoms {
		if !p.defined[atom.name] {
			parts = append(parts, "&"+atom.name+"/0 : term, "+atom.definition)
		}
	}
	return "#theory clingcon_go {\n" + strings.Join(parts, ";\n") + "\n}.\n" + p.loopConstants()
}
