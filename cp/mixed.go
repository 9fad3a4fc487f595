package cp

// A Term is an [Operand] of any kind, or a slice of them. Go has no such type, so another
// value is a mistake that [Model.Solve] returns.
type Term any

// SumOf is [Sum] for terms of several kinds, as in SumOf(x, b, 3).
func SumOf(terms ...Term) Int { return Sum(flattened(terms)...) }

// MaxOf is [Max] for terms of several kinds, as in MaxOf(x, 0).
func MaxOf(terms ...Term) Int { return Max(flattened(terms)...) }

// MinOf is [Min] for terms of several kinds.
func MinOf(terms ...Term) Int { return Min(flattened(terms)...) }

func flattened(terms []Term) (xs []Int) {
	for _, term := range terms {
		switch x := term.(type) {
		case int:
			xs = append(xs, toInt(x))
		case int64:
			xs = append(xs, toInt(x))
		case Integer:
			xs = append(xs, x.Int())
		case []int:
			xs = append(xs, mapped(x, toInt)...)
		case []int64:
			xs = append(xs, mapped(x, toInt)...)
		case []Int:
			xs = append(xs, x...)
		case []Bool:
			xs = append(xs, mapped(x, toInt)...)
		default:
			var wrong Int
			wrong.fail("a term is a %T: give an Int, a Bool, a Go integer, or a slice of those", term)
			xs = append(xs, wrong)
		}
	}
	return xs
}
