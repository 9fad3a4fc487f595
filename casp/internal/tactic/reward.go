package tactic

import "math"

// leastReward is what any better solution earns.
const leastReward = 0.02

// Gains rates improvements by their size, against those that came just before.
// Else a tactic that shaves off a unit at a time would earn the most.
type Gains struct{ usual float64 }

// Rate returns the reward for going from one cost to another: below 2, and 1 for the usual.
func (g *Gains) Rate(from, to int64) float64 {
	const memory = 0.8
	if to >= from {
		return 0
	}
	gain := float64(uint64(from - to))
	if g.usual == 0 {
		g.usual = gain
	}
	g.usual = math.Pow(g.usual, memory) * math.Pow(gain, 1-memory)
	return 2 * gain / (gain + g.usual)
}

// Usual returns the size of recent improvements.
func (g *Gains) Usual() float64 { return g.usual }
