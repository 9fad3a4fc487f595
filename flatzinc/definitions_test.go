package flatzinc

import (
	"cmp"
	"math/big"
	"slices"
)

// A definition says what a builtin means, with no code of the product.
//
// Its signature has a letter for each argument: i, b and s for an integer, a
// Boolean and a set, k for a constant integer, and capitals for their arrays.
type definition struct {
	signature string
	holds     func(args []value) bool
}

// A value is an integer or Boolean n, a set of sorted members, or an array.
type value struct {
	n       int64
	members []int64
	entries []value
}

func isTrue(v value) bool  { return v.n == 1 }
func isFalse(v value) bool { return v.n == 0 }

func same(a, b value) bool { return a.n == b.n && slices.Equal(a.members, b.members) }

var orders = map[string]func(order int) bool{
	"eq": func(o int) bool { return o == 0 }, "ne": func(o int) bool { return o != 0 },
	"le": func(o int) bool { return o <= 0 }, "lt": func(o int) bool { return o < 0 },
	"ge": func(o int) bool { return o >= 0 }, "gt": func(o int) bool { return o > 0 },
}

// arithmetic defines f(x, y) = z, where f returns nil if it has no value.
func arithmetic(f func(z, x, y *big.Int) *big.Int) definition {
	return definition{"iii", func(a []value) bool {
		z := f(new(big.Int), big.NewInt(a[0].n), big.NewInt(a[1].n))
		return z != nil && z.Cmp(big.NewInt(a[2].n)) == 0
	}}
}

func dividing(f func(z, x, y *big.Int) *big.Int) definition {
	return arithmetic(func(z, x, y *big.Int) *big.Int {
		if y.Sign() == 0 {
			return nil
		}
		return f(z, x, y)
	})
}

func bigPower(z, x, y *big.Int) *big.Int {
	// Beyond 64, only the parity of the exponent matters to a 64-bit result.
	exponent := new(big.Int).Abs(y)
	if exponent.BitLen() > 6 {
		exponent.SetUint64(64 + uint64(exponent.Bit(0)))
	}
	if z.Exp(x, exponent, nil); y.Sign() >= 0 {
		return z
	} else if z.Sign() == 0 {
		return nil
	}
	return z.Quo(big.NewInt(1), z)
}

func extremum(sign int) definition {
	return definition{"iI", func(a []value) bool {
		return slices.ContainsFunc(a[1].entries, func(x value) bool { return x.n == a[0].n }) &&
			!slices.ContainsFunc(a[1].entries, func(x value) bool { return cmp.Compare(x.n, a[0].n) == sign })
	}}
}

func lookup(signature string) definition {
	return definition{signature, func(a []value) bool {
		return 1 <= a[0].n && a[0].n <= int64(len(a[1].entries)) && same(a[1].entries[a[0].n-1], a[2])
	}}
}

func memberwise(signature string, holds func(in []bool) bool) definition {
	return definition{signature, func(a []value) bool {
		for _, set := range a {
			for _, member := range set.members {
				var in []bool
				for _, other := range a {
					in = append(in, slices.Contains(other.members, member))
				}
				if !holds(in) {
					return false
				}
			}
		}
		return true
	}}
}

func definitions() map[string]definition {
	differ := definition{"bb", func(a []value) bool { return a[0].n != a[1].n }}
	all := map[string]definition{
		"bool2int":   {"bi", func(a []value) bool { return a[0].n == a[1].n }},
		"int_negate": {"ii", func(a []value) bool { return -a[0].n == a[1].n }},
		"int_abs":    {"ii", func(a []value) bool { return max(a[0].n, -a[0].n) == a[1].n }},
		"int_max":    {"iii", func(a []value) bool { return max(a[0].n, a[1].n) == a[2].n }},
		"int_min":    {"iii", func(a []value) bool { return min(a[0].n, a[1].n) == a[2].n }},

		"int_plus": arithmetic((*big.Int).Add), "int_minus": arithmetic((*big.Int).Sub),
		"int_times": arithmetic((*big.Int).Mul), "int_div": dividing((*big.Int).Quo), "int_mod": dividing((*big.Int).Rem),
		"int_pow": arithmetic(bigPower), "int_pow_fixed": {"iki", arithmetic(bigPower).holds},
		"array_int_maximum": extremum(1), "array_int_minimum": extremum(-1),

		"array_int_element": lookup("iKi"), "array_var_int_element": lookup("iIi"), "array_var_int_element_nonshifted": lookup("iIi"),
		"array_bool_element": lookup("iBb"), "array_var_bool_element": lookup("iBb"), "array_var_bool_element_nonshifted": lookup("iBb"),
		"array_set_element": lookup("iSs"), "array_var_set_element": lookup("iSs"), "array_var_set_element_nonshifted": lookup("iSs"),

		"bool_not": differ, "bool_xor": differ,
		"bool_or":        {"bb", func(a []value) bool { return a[0].n+a[1].n >= 1 }},
		"bool_and":       {"bb", func(a []value) bool { return a[0].n+a[1].n == 2 }},
		"array_bool_or":  {"B", func(a []value) bool { return slices.ContainsFunc(a[0].entries, isTrue) }},
		"array_bool_and": {"B", func(a []value) bool { return !slices.ContainsFunc(a[0].entries, isFalse) }},
		"array_bool_xor": {"B", func(a []value) bool { return len(slices.DeleteFunc(slices.Clone(a[0].entries), isFalse))%2 == 1 }},
		"bool_clause": {"BB", func(a []value) bool {
			return slices.ContainsFunc(a[0].entries, isTrue) || slices.ContainsFunc(a[1].entries, isFalse)
		}},

		"set_in":        {"is", func(a []value) bool { return slices.Contains(a[1].members, a[0].n) }},
		"set_card":      {"si", func(a []value) bool { return int64(len(a[0].members)) == a[1].n }},
		"set_subset":    memberwise("ss", func(in []bool) bool { return !in[0] || in[1] }),
		"set_superset":  memberwise("ss", func(in []bool) bool { return in[0] || !in[1] }),
		"set_union":     memberwise("sss", func(in []bool) bool { return in[2] == (in[0] || in[1]) }),
		"set_intersect": memberwise("sss", func(in []bool) bool { return in[2] == (in[0] && in[1]) }),
		"set_diff":      memberwise("sss", func(in []bool) bool { return in[2] == (in[0] && !in[1]) }),
		"set_symdiff":   memberwise("sss", func(in []bool) bool { return in[2] == (in[0] != in[1]) }),
	}
	for name, accepts := range orders {
		compare := func(a []value) bool { return accepts(cmp.Compare(a[0].n, a[1].n)) }
		weigh := func(a []value) bool {
			total := new(big.Int)
			for i, weight := range a[0].entries {
				total.Add(total, new(big.Int).Mul(big.NewInt(weight.n), big.NewInt(a[1].entries[i].n)))
			}
			return accepts(total.Cmp(big.NewInt(a[2].n)))
		}
		all["int_"+name], all["bool_"+name] = definition{"ii", compare}, definition{"bb", compare}
		all["int_lin_"+name], all["bool_lin_"+name] = definition{"KIk", weigh}, definition{"KBi", weigh}
		if name[0] != 'g' {
			all["set_"+name] = definition{"ss", func(a []value) bool { return accepts(slices.Compare(a[0].members, a[1].members)) }}
		}
	}
	return all
}
