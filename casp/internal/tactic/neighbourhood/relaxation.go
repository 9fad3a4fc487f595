package neighbourhood

// unlikeRelaxed frees members whose values the relaxation does not share (Danna,
// Rothberg and Le Pape, "Exploring relaxation induced neighbourhoods", 2005).
func (d *draw) unlikeRelaxed(count int) {
	d.freeIf(count, func(i int) bool {
		v := d.family.views[i].Var
		return d.relaxed.IsFractional[v] || d.relaxed.Rounded[v] != d.values[v]
	})
}

// fractional frees members that the relaxation leaves between two values (Berthold, "RENS: the optimal rounding", 2014).
func (d *draw) fractional(count int) {
	d.freeIf(count, func(i int) bool { return d.relaxed.IsFractional[d.family.views[i].Var] })
}

// keepRounded keeps the values of the relaxation, and none of the solution.
func (d *draw) keepRounded() {
	d.values = d.relaxed.Rounded
	d.keepValues()
}
