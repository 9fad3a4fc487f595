package aspif_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/aspif"
	"github.com/clingcon-go/clingcon-go/model"
)

// endlessRules ends a context when it is first read, and never ends itself.
type endlessRules struct{ cancel context.CancelFunc }

func (r endlessRules) Read(p []byte) (int, error) {
	r.cancel()
	const rule = "1 1 1 1 0 0\n"
	return copy(p, strings.Repeat(rule, len(p)/len(rule))), nil
}

func TestReadingHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reader := aspif.NewReader(io.MultiReader(strings.NewReader("asp 1 0 0\n"), endlessRules{cancel}), model.New())
	if _, err := reader.NextContext(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
