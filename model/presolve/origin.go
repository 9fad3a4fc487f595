package presolve

import (
	"fmt"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// provenance keeps each constraint's origin. A constraint that is rewritten in
// place keeps its own, and one that is added gets that of the one at hand.
type provenance struct {
	// origins.Of is empty if the model has none, and else as long as the constraints.
	origins model.Origins
	atHand  model.Origin
}

// newProvenance takes the origins of the constraints from first up to end.
func newProvenance(origins model.Origins, first, end int) provenance {
	known := origins.Of[min(first, len(origins.Of)):min(end, len(origins.Of))]
	if origins.Of = nil; len(known) > 0 {
		origins.Of = slices.Grow(slices.Clone(known), end-first-len(known))[:end-first]
	}
	return provenance{origins: origins}
}

// take makes constraint i the one at hand.
func (p *provenance) take(i int) { p.atHand = p.origins.At(i) }

// putDown leaves no constraint at hand.
func (p *provenance) putDown() { p.atHand = model.Origin{} }

// inherit records the origin of a constraint that was just added.
func (p *provenance) inherit() {
	if len(p.origins.Of) > 0 {
		p.origins.Of = append(p.origins.Of, p.atHand)
	}
}

// refusal returns an error that names the constraint at hand, if it has a place.
func (p *provenance) refusal(format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	if place := p.origins.Place(p.atHand); place != "" {
		return fmt.Errorf("%s: %w", place, err)
	}
	return err
}
