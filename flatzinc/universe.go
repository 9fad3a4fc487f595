package flatzinc

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// An openSet is a set variable that was declared without possible members, as
// MiniZinc does for the result of symdiff.
type openSet struct {
	value operand
	name  string
	line  int
}

// A cover says that the members of a set are among those of some others.
type cover struct {
	set    operand
	within []operand
}

// inferUniverses gives each open set the possible members that the constraints
// leave it, and refuses one for which they name none.
func (d *document) inferUniverses() {
	if len(d.openSets) == 0 {
		return
	}
	var covers []cover
	for _, item := range d.constraints {
		covers = append(covers, d.covers(d.predicates[item.predicate].name, d.entries(item.args))...)
	}
	// Sweeping to and fro settles a chain of definitions in either order.
	for before := -1; before != len(covers); slices.Reverse(covers) {
		before = len(covers)
		d.work(d.line, before)
		covers = slices.DeleteFunc(covers, d.apply)
	}
	for _, s := range d.openSets {
		if d.line = s.line; d.universe(s.value) == 0 {
			d.refuseSet(s.name)
		}
	}
}

func (d *document) covers(predicate string, args []operand) []cover {
	if len(args) < 2 {
		return nil
	}
	last := args[len(args)-1]
	switch predicate {
	case "set_union", "set_symdiff":
		return []cover{{last, args[:2]}}
	case "set_intersect":
		return []cover{{last, args[:1]}, {last, args[1:2]}}
	case "set_diff", "set_superset":
		return []cover{{last, args[:1]}}
	case "set_subset":
		return []cover{{args[0], args[1:2]}}
	case "set_eq":
		return []cover{{last, args[:1]}, {args[0], args[1:2]}}
	case "array_set_element", "array_var_set_element", "array_var_set_element_nonshifted":
		if args[1].kind() == array {
			return []cover{{last, d.entries(args[1])}}
		}
	}
	return nil
}

// apply closes the set of c if it can, and reports whether c is of no more use.
func (d *document) apply(c cover) bool {
	if c.set.kind() != setVar || d.universe(c.set) != 0 {
		return true
	}
	var members model.Domain
	for _, other := range c.within {
		if d.universe(other) == 0 {
			return false
		}
		members = append(members, d.domain(d.universe(other))...)
	}
	d.closeSet(c.set, d.newSet(model.Union(members...)))
	return true
}

// universe returns the possible members of a set, or 0 if they are not known.
func (d *document) universe(set operand) operand {
	switch set.kind() {
	case setVar:
		return d.universes[set.payload()]
	case setConst:
		return set
	}
	return 0
}

// closeSet gives an open set its possible members.
func (d *document) closeSet(set, universe operand) {
	at, _ := slices.BinarySearchFunc(d.openSets, set, func(s openSet, set operand) int { return int(s.value - set) })
	line := d.line
	d.line = d.openSets[at].line
	d.admitUniverse(d.openSets[at].name, universe)
	d.line = line
	d.universes[set.payload()] = universe
}

func (d *document) admitUniverse(name string, universe operand) {
	if !fits(d.domain(universe)) {
		d.refuseSet(name)
	}
	if d.setMembers += d.domain(universe).Size(); d.setMembers > uint64(d.options.MaxSetMembers) {
		d.fail("%s is too large: with its %d possible members, set variables pass the limit of %d in all; "+
			"narrow it, or raise --max-set-members", name, d.domain(universe).Size(), d.options.MaxSetMembers)
	}
}

// useMembers accounts for a constraint that goes over count members of sets.
func (c *Call) useMembers(count uint64) {
	limit := usesPerSetMember * uint64(c.d.options.MaxSetMembers)
	if c.d.setMemberUses += count; c.d.setMemberUses > limit {
		c.fail("constraints on set variables pass the limit of %d possible members in all; "+
			"narrow the sets, or raise --max-set-members", limit)
	}
}

func (d *document) refuseSet(name string) {
	d.fail("the set variable %s needs a finite range of members, up to 2^62 in size", name)
}
