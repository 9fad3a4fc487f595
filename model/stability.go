package model

import "errors"

func (m *Model) checkStable(Assignment) error {
	if len(m.Atoms) > 0 || len(m.Rules) > 0 {
		return errors.New("rules cannot be checked yet")
	}
	return nil
}
