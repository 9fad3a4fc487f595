package exact

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func TestAgainstBigIntegers(t *testing.T) {
	value := rapid.OneOf(rapid.Int64(), rapid.Int64Range(-5, 5), rapid.SampledFrom([]int64{math.MinInt64, math.MaxInt64, 1 << 62}))
	rapid.Check(t, func(t *rapid.T) {
		a, b, c := value.Draw(t, "a"), value.Draw(t, "b"), value.Draw(t, "c")
		d := rapid.Int64Min(1).Draw(t, "d")
		same := func(name string, want *big.Int, got int64, fits bool) {
			if fits != want.IsInt64() || fits && got != want.Int64() {
				t.Fatalf("%s: got %d (fits: %t), want %v", name, got, fits, want)
			}
		}
		bigA, bigB := big.NewInt(a), big.NewInt(b)
		got, fits := Add(a, b)
		same("Add", new(big.Int).Add(bigA, bigB), got, fits)
		got, fits = Sub(a, b)
		same("Sub", new(big.Int).Sub(bigA, bigB), got, fits)
		got, fits = Mul(a, b)
		want := new(big.Int).Mul(bigA, bigB)
		same("Mul", want, got, fits)
		same("FloorDiv", new(big.Int).Div(bigA, big.NewInt(d)), FloorDiv(a, d), true)

		var sum Sum
		sum.AddProduct(a, b)
		sum.Add(c)
		want.Add(want, big.NewInt(c))
		if sum.Compare(c) != want.Cmp(big.NewInt(c)) {
			t.Fatalf("Compare is wrong for %v", want)
		}
		quotient, divides := sum.FloorDiv(d)
		wantQuotient, rest := new(big.Int).DivMod(want, big.NewInt(d), new(big.Int))
		got, fits = quotient.Int64()
		same("Sum.FloorDiv", wantQuotient, got, fits)
		if divides != (rest.Sign() == 0) {
			t.Fatalf("divides is %t with remainder %v", divides, rest)
		}
		got, fits = sum.Neg().Int64()
		same("Neg", want.Neg(want), got, fits)
	})
}
