package exact

import "math"

// A Compensated is a sum of finite floats that keeps what rounding would lose, to about
// 100 bits (Ogita, Rump and Oishi, "Accurate sum and dot product", 2005). The zero value is 0.
type Compensated struct{ high, low float64 }

// Add adds x.
func (s *Compensated) Add(x float64) {
	sum := s.high + x
	taken := sum - s.high
	s.high, s.low = sum, s.low+((s.high-(sum-taken))+(x-taken))
}

// AddProduct adds a*b.
func (s *Compensated) AddProduct(a, b float64) {
	product := float64(a * b) // the conversion forbids a fused operation
	s.Add(product)
	s.low += math.FMA(a, b, -product)
}

// AddMultiple adds factor*t.
func (s *Compensated) AddMultiple(factor float64, t Compensated) {
	s.AddProduct(factor, t.high)
	s.low += factor * t.low
}

// AddTimesInt adds a*n, with all the digits of n.
func (s *Compensated) AddTimesInt(a float64, n int64) {
	const split = 1 << 32
	s.AddProduct(a, float64(n%split))
	if high := n - n%split; high != 0 {
		s.AddProduct(a, float64(high))
	}
}

// Value returns the nearest float.
func (s Compensated) Value() float64 { return s.high + s.low }
