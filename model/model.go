// Package model holds a constraint problem as plain data, and checks a
// solution against the definition of each constraint.
//
// A [Var] is an integer with a finite [Domain], and a Boolean is one over 0 and 1.
// Constraints speak of them through a [View] or a [Lit]. A [Float] is continuous,
// and stands only in a [Row] or an objective. Slices handed to a model are shared,
// never copied or changed.
package model

// MaxValue bounds the size of every value of a variable or view. Only the
// terms and sums of a [Linear] constraint may be larger.
const MaxValue int64 = 1 << 62

// A Model is a problem. Make one with [New]. A model that a solver already
// holds may grow by appending; what is there must stay as it is.
type Model struct {
	// Domains has the values that each variable may take.
	Domains []Domain
	// Constraints must all hold.
	Constraints []Posted
	// Atoms lists the Booleans that are true only when Rules derive them.
	// Every other Boolean is an input, which rules can read but not derive.
	Atoms []Var
	// Rules is a logic program; a solution is one of its stable models. When a
	// model grows, the rules for an atom come in the step that lists it in Atoms.
	Rules []Rule
	// Floats has the bounds of each float, and Rows must all hold.
	Floats []FloatRange
	Rows   []Row
	// Tolerance is by how much a row may be missed. 0 means [DefaultTolerance].
	Tolerance float64
	// Objectives are minimised, the highest priority first.
	Objectives []Objective
	// Search has hints, which never change the set of solutions.
	Search Search
	// Origins lets messages name a constraint by its place in the input.
	Origins Origins
}

// Posted is a constraint and the condition under which it must hold.
type Posted struct {
	Constraint Constraint
	// If implies the constraint. The zero value is [True].
	If Lit
	// Iff makes the constraint imply If as well. It needs a [Reifiable].
	Iff bool
}

// An Objective is a sum to minimise. Objectives of one priority add up.
type Objective struct {
	Priority int
	Terms    []View
	// Sum, unless empty, adds to Terms and makes the cost a float.
	Sum FloatSum
}

var (
	booleanDomain = Interval(0, 1)
	oneDomain     = Interval(1, 1)
)

// New returns a model with no constraints. Its only variable is number 0,
// which is fixed to 1 and stands behind [True], [False] and [Const].
func New() *Model {
	return &Model{Domains: []Domain{oneDomain}}
}

// NewInt adds an integer variable.
func (m *Model) NewInt(d Domain) Var {
	m.Domains = append(m.Domains, d)
	return Var(len(m.Domains) - 1)
}

// NewBool adds a Boolean variable and returns its positive literal.
func (m *Model) NewBool() Lit { return m.NewInt(booleanDomain).Lit() }

// NewAtom adds a Boolean that is true only when a rule derives it.
func (m *Model) NewAtom() Var {
	atom := m.NewInt(booleanDomain)
	m.Atoms = append(m.Atoms, atom)
	return atom
}

// Add requires c to hold.
func (m *Model) Add(c Constraint) { m.Imply(True, c) }

// Imply requires c to hold when l is true.
func (m *Model) Imply(l Lit, c Constraint) {
	m.Constraints = append(m.Constraints, Posted{Constraint: c, If: l})
}

// Reify requires l to be true exactly when c holds.
func (m *Model) Reify(l Lit, c Reifiable) {
	m.Constraints = append(m.Constraints, Posted{Constraint: c, If: l, Iff: true})
}

// Minimize adds the sum of terms to the objective of the given priority.
// To maximise, negate the terms.
func (m *Model) Minimize(priority int, terms ...View) {
	m.Objectives = append(m.Objectives, Objective{Priority: priority, Terms: terms})
}

// Bounds returns the least and greatest value of x, whose variable must have
// a value. It reports false if either is larger in size than [MaxValue].
func (m *Model) Bounds(x View) (lo, hi int64, ok bool) {
	d := m.Domains[x.Var]
	lo, loFits := x.at(d.Min())
	hi, hiFits := x.at(d.Max())
	return min(lo, hi), max(lo, hi), loFits && hiFits
}
