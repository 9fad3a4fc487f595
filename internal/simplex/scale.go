package simplex

import "math"

// powerOfTwo returns the one that is nearest to x, or 1 for 0. Scaling by it rounds nothing.
func powerOfTwo(x float64) float64 {
	if x == 0 {
		return 1
	}
	_, exponent := math.Frexp(x * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}

// columnScales brings the entries near 1, by geometric means of rows and columns in turn.
func columnScales(columns int, rows []Row, isMixed bool) []float64 {
	// Further scaling would stretch the tolerances too far for integers.
	passes, limit := 3, float64(1<<10)
	if isMixed {
		passes, limit = 6, 1<<30
	}
	scales := make([]float64, columns, columns+len(rows))
	for j := range scales {
		scales[j] = 1
	}
	least, most := make([]float64, columns), make([]float64, columns)
	for range passes {
		for j := range least {
			least[j], most[j] = math.Inf(1), 0
		}
		for _, r := range rows {
			lo, hi := math.Inf(1), 0.0
			for _, e := range r.Entries {
				size := math.Abs(e.Value) * scales[e.Index]
				lo, hi = min(lo, size), max(hi, size)
			}
			mean := math.Sqrt(lo * hi)
			for _, e := range r.Entries {
				size := math.Abs(e.Value) / mean
				least[e.Index], most[e.Index] = min(least[e.Index], size), max(most[e.Index], size)
			}
		}
		for j := range scales {
			if most[j] > 0 {
				scales[j] = min(max(powerOfTwo(1/math.Sqrt(least[j]*most[j])), 1.0/limit), limit)
			}
		}
	}
	return scales
}

// scatter returns a number from 0 to 1 that seems unrelated to j.
func scatter(j int) float64 {
	_, random := math.Modf(float64(j*j%1009+j) * math.Phi)
	return random
}

// noise is the size of the perturbation of a variable's cost.
func noise(j int, cost float64) float64 {
	return 5e-7 * (1 + scatter(j)) * (1 + min(math.Abs(cost), 10))
}

// setCosts scales the costs, and perturbs those of bounded integers, as ties would have the method
// stall. A wide column is perturbed less, so that none moves the optimum much.
func (s *Solver) setCosts() {
	const largestCost, wide = 1 << 14, 16
	largest := 0.0
	for j, c := range s.given {
		largest = max(largest, math.Abs(c.Cost)*s.scale[j])
	}
	s.costScale = powerOfTwo(max(largest/largestCost, min(largest, 1)))
	s.trueCost, s.perturbed = make([]float64, len(s.given)), make([]float64, len(s.given))
	for j, c := range s.given {
		cost := c.Cost * s.scale[j] / s.costScale
		size := noise(j, cost) / max(1, (c.Hi-c.Lo)/s.scale[j]/wide)
		if s.trueCost[j], s.perturbed[j] = cost, cost; !s.isMixed {
			s.perturbed[j] += math.Copysign(size, cost)
		}
	}
}

// Recentre is for a program without costs. It perturbs them anew, so that the present
// vertex is the best one, and the next solve stays near it.
func (s *Solver) Recentre() {
	for j := range int32(len(s.perturbed)) {
		if s.perturbed[j] = noise(int(j), 0); s.position[j] != none {
			s.perturbed[j] = 0
		} else if s.isNearUpper(j) {
			s.perturbed[j] *= -1
		}
	}
	s.dropShifts()
	copy(s.reduced, s.cost)
	s.work += 4 * int64(len(s.cost))
}
