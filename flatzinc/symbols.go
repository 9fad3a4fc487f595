package flatzinc

// A symbolTable maps names to operands. Nearly all names in a large file are
// MiniZinc's X_INTRODUCED_n_, and those cost one word and no hashing.
type symbolTable struct {
	introduced []operand
	others     map[string]operand
	count      int
}

// introducedNumber returns the n of X_INTRODUCED_n_, or -1.
func introducedNumber(name []byte) int {
	const prefix, maxDigits = "X_INTRODUCED_", 9
	if len(name) < len(prefix)+2 || len(name) > len(prefix)+maxDigits+1 ||
		string(name[:len(prefix)]) != prefix || name[len(name)-1] != '_' {
		return -1
	}
	digits, n := name[len(prefix):len(name)-1], 0
	if digits[0] == '0' && len(digits) > 1 {
		return -1
	}
	for _, c := range digits {
		if !isDigit(c) {
			return -1
		}
		n = n*10 + int(c-'0')
	}
	return n
}

// lookup returns the zero operand for an unknown name.
func (t *symbolTable) lookup(name []byte) operand {
	if n := introducedNumber(name); n >= 0 && n < len(t.introduced) && t.introduced[n] != 0 {
		return t.introduced[n]
	}
	return t.others[string(name)]
}

func (t *symbolTable) bind(name []byte, value operand) {
	t.count++
	// Numbers far beyond the count of names would waste memory in a slice.
	n := introducedNumber(name)
	if n < 0 || n > 1<<16+16*t.count {
		t.others[string(name)] = value
		return
	}
	if n >= len(t.introduced) {
		t.introduced = append(t.introduced, make([]operand, n+1)...)
	}
	t.introduced[n] = value
}
