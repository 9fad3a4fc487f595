package cp

// Successors returns the variables that tell a fleet's plans apart.
func Successors(f *Fleet) []Int { return f.next }
