package mixed

import "math"

const (
	// droppedBits is how many bits of a float a rank leaves out, so that a step is about 2^-40 of the cost.
	droppedBits = 12
	// Gap is how many steps, at most a millionth, a total is above the rank of its cost. To ask for
	// a total below that rank is then to ask for a solution that is better by the gap.
	Gap = 1 << 19
	// Slack is what to add to the rank of a cost for a total that just admits it.
	Slack = Gap + 1<<8
	// MostRank is that of a cost of 2^700 units, and its negation that of an unbounded cost.
	MostRank = 700 << (52 - droppedBits)
)

// A Scale gives each cost an integer rank, which a kernel can bound. Ranks rise with the
// cost: evenly up to its Unit, and beyond that as the logarithm does.
type Scale struct{ Unit float64 }

var bitsOfOne = int64(math.Float64bits(1))

// Value returns the greatest cost of a rank.
func (s Scale) Value(rank int64) float64 {
	size := min(max(rank, -rank), 1000<<(52-droppedBits))
	return math.Copysign((math.Float64frombits(uint64(bitsOfOne+size<<droppedBits))-1)*s.Unit, float64(rank))
}

// Rank returns that of a cost.
func (s Scale) Rank(cost float64) int64 {
	steps := int64(math.Float64bits(math.Abs(cost)/s.Unit+1)) - bitsOfOne
	if cost < 0 {
		return max(-(steps >> droppedBits), -MostRank)
	}
	return min((steps+1<<droppedBits-1)>>droppedBits, MostRank)
}

// Ceiling returns the greatest cost that a total allows.
func (s Scale) Ceiling(total int64) float64 {
	if total >= MostRank {
		return math.Inf(1)
	}
	return s.Value(total - Gap)
}

// Least returns a total below which none allows a cost.
func (s Scale) Least(cost float64) int64 { return min(s.Rank(cost)+Gap-1, MostRank) }
