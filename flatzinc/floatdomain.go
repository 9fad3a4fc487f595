package flatzinc

import (
	"math"
	"slices"
)

// A floatRange is the floats from lo to hi, both included.
type floatRange struct{ lo, hi float64 }

// A floatVariable is a declared float, which is in each of its domains.
type floatVariable struct {
	floatRange
	// gapped has the domains that are no single range.
	gapped []operand
}

func (d *document) newFloatVariable(domain operand) operand {
	d.floats = append(d.floats, floatVariable{floatRange: floatRange{math.Inf(-1), math.Inf(1)}})
	v := floatVar.with(int64(len(d.floats) - 1))
	if domain != 0 {
		d.contradictory = !d.restrictFloat(v, domain) || d.contradictory
	}
	return v
}

// restrictFloat keeps a variable within domain, and reports whether any value is left.
func (d *document) restrictFloat(value, domain operand) bool {
	ranges := d.floatRanges(domain)
	if value.kind() != floatVar {
		c := d.float(value)
		return slices.ContainsFunc(ranges, func(r floatRange) bool { return r.lo <= c && c <= r.hi })
	}
	v, hull := &d.floats[value.payload()], floatRange{math.Inf(1), math.Inf(-1)}
	for _, r := range ranges {
		hull = floatRange{min(hull.lo, r.lo), max(hull.hi, r.hi)}
	}
	if hull = (floatRange{max(v.lo, hull.lo), min(v.hi, hull.hi)}); hull.lo > hull.hi || math.IsInf(hull.lo, 1) || math.IsInf(hull.hi, -1) {
		return false
	}
	if v.floatRange = hull; len(ranges) > 1 {
		v.gapped = append(v.gapped, domain)
	}
	return true
}

func (s *store) newFloatSet(ranges ...floatRange) operand {
	s.floatSets = append(s.floatSets, slices.DeleteFunc(slices.Clone(ranges), func(r floatRange) bool { return r.lo > r.hi }))
	return floatSet.with(int64(len(s.floatSets) - 1))
}

// floatRanges returns a set of floats. JSON may write its bounds as integers.
func (s *store) floatRanges(set operand) []floatRange {
	if set.kind() == floatSet {
		return s.floatSets[set.payload()]
	}
	var ranges []floatRange
	for _, r := range s.domain(set) {
		ranges = append(ranges, floatRange{asFloat(r.Lo, false), asFloat(r.Hi, false)})
	}
	return ranges
}

// float returns a constant number.
func (s *store) float(o operand) float64 { return asFloat(s.integer(o), o.kind() == floatConst) }

// asFloat takes what [scanner.number] returns.
func asFloat(value int64, isFloat bool) float64 {
	switch {
	case isFloat:
		return math.Float64frombits(uint64(value))
	case value == infinity || value == -infinity:
		return math.Inf(int(value >> 62))
	}
	return float64(value)
}
