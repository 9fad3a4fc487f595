package kernel

// A Var is an integer variable or its negation. Only lower bounds are stored:
// the upper bound of x is the lower bound of -x.
type Var int32

// Neg returns the variable -x.
func (x Var) Neg() Var { return x ^ 1 }

// Index numbers x and its negation alike, from 0 to below [State.Integers].
func (x Var) Index() int { return int(x >> 1) }

// View returns x as a view.
func (x Var) View() View { return View{Var: x, Scale: 1} }

func (x Var) negated() bool { return x&1 == 1 }

// A View is Scale*Var + Offset, with a positive Scale. Its values are at most
// 2^62 in size; what overflows on the way to one wraps back.
type View struct {
	Var           Var
	Scale, Offset int64
}

// Const returns the view that always has the value c.
func Const(c int64) View { return View{Scale: 1, Offset: c} }

// Neg returns the view -x.
func (x View) Neg() View { return View{x.Var ^ 1, x.Scale, -x.Offset} }

// Plus returns the view x+c.
func (x View) Plus(c int64) View { return View{x.Var, x.Scale, x.Offset + c} }

// At returns the value of x when its variable is v.
func (x View) At(v int64) int64 { return x.Scale*v + x.Offset }

// reach returns the least value of the variable at which x is at least v,
// given a value of it, from, at which x is less.
func (x View) reach(from, v int64) int64 {
	if x.Scale == 1 {
		return v - x.Offset
	}
	return from + int64(uint64(v-x.At(from)-1)/uint64(x.Scale)) + 1
}
