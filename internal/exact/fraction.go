package exact

import "math"

// Fraction returns a convergent p/q of the continued fraction of x that is within a
// tolerance of it, unless p*q would pass longest, so that one would fit by chance.
func Fraction(x, tolerance, longest float64) (p, q int64, ok bool) {
	top, bottom, lastTop, lastBottom := 1.0, 0.0, 0.0, 1.0
	for rest := math.Abs(x); ; {
		whole, part := math.Modf(rest)
		top, bottom, lastTop, lastBottom = whole*top+lastTop, whole*bottom+lastBottom, top, bottom
		if !(max(top, 1)*bottom <= longest) {
			return 0, 0, false
		}
		if math.Abs(top/bottom-math.Abs(x)) <= tolerance {
			return int64(math.Copysign(top, x)), int64(bottom), true
		}
		rest = 1 / part
	}
}
