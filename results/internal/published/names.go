package published

import (
	"path"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
	"github.com/clingcon-go/clingcon-go/results/internal/suite"
)

// A name is one way to call an instance. The results and the archive of models often spell a class differently.
type name struct{ class, instance string }

func nameOf(class, instance string) name {
	return name{strings.ToLower(strings.ReplaceAll(class, "_", "-")), instance}
}

func (c *Challenge) addInstance(class, instance string) record.Instance {
	in := record.Instance{Suite: c.Suite, Class: class, Name: instance}
	c.instances[nameOf(class, instance)] = in
	return in
}

// addLocation lets an instance also go by the names of its file and folder.
func (c *Challenge) addLocation(in record.Instance, file string) {
	if !strings.Contains(file, "/") {
		return
	}
	folder, stem := path.Base(path.Dir(file)), strings.TrimSuffix(path.Base(file), path.Ext(file))
	for _, alias := range []name{nameOf(folder, stem), nameOf(folder, in.Name), nameOf(in.Class, stem)} {
		if _, taken := c.instances[alias]; !taken {
			c.instances[alias] = in
		}
	}
}

// Find returns the published instance that an instance of a suite stands for. Years reuse names for other models, so
// a suite of another year has none.
func (c *Challenge) Find(in record.Instance) (record.Instance, bool) {
	if in.Suite != c.Suite && suite.IsYear(in.Suite) && suite.IsYear(c.Suite) {
		return record.Instance{}, false
	}
	found, ok := c.instances[nameOf(in.Class, in.Name)]
	return found, ok
}
