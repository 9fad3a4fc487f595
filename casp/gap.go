package casp

import "math"

// isWithinGap reports whether the options are content with the latest solution, for the priority that is being minimised.
func (a *answer) isWithinGap() bool {
	level := len(a.bounds.LowerBounds) - 1
	if a.options.AbsoluteGap+a.options.RelativeGap == 0 || level != a.level || len(a.costs) == 0 {
		return false
	}
	cost, gap := float64(a.costs[level]), float64(uint64(a.costs[level]-a.bounds.LowerBounds[level]))
	if a.presolved.floatLevel(level) != nil {
		cost = a.result.Last.FloatCosts[level]
		gap = cost - a.bounds.FloatBounds[level]
	}
	return gap <= max(a.options.AbsoluteGap, a.options.RelativeGap*math.Abs(cost))
}
