package load

import (
	"errors"

	"github.com/clingcon-go/clingcon-go/casp/internal/distinct"
	"github.com/clingcon-go/clingcon-go/model"
)

func (l *Loader) postGlobal(c model.Constraint) error {
	switch c := c.(type) {
	case model.Distinct:
		distinct.Post(l.S, l.Views(c.Views), c.Except)
	default:
		return errors.New("it has no propagator")
	}
	return nil
}
