package certificate

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// A file keeps what it held until there is a proof to replace that.
type file struct {
	to                          *os.File
	isNew, isRegular, isWritten bool
	err                         error
}

func open(path string) (*file, error) {
	info, missing := os.Stat(path)
	f := &file{isNew: missing != nil, isRegular: missing != nil || info.Mode().IsRegular()}
	// "--proof model.fzn data.dzn" is an easy slip.
	if f.isRegular && !f.isNew && info.Size() > 0 && !isProof(path) {
		return nil, fmt.Errorf("--proof would overwrite %s, which is no proof", path)
	}
	if f.to, f.err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666); f.err != nil {
		return nil, fmt.Errorf("the proof cannot be written: %w", f.err)
	}
	return f, nil
}

func isProof(path string) bool {
	from, err := os.Open(path)
	if err != nil {
		return false
	}
	defer from.Close()
	start, _ := io.ReadAll(io.LimitReader(from, 64))
	return strings.Contains(string(start), proof.Header)
}

func (f *file) write(text []byte) {
	if f.isRegular && !f.isWritten {
		f.err = f.to.Truncate(0)
	}
	if f.isWritten = true; f.err == nil {
		_, f.err = f.to.Write(text)
	}
}

func (f *file) close() error {
	err := cmp.Or(f.err, f.to.Close())
	if f.isNew && !f.isWritten {
		err = os.Remove(f.to.Name())
	}
	if err != nil {
		return fmt.Errorf("the proof is incomplete: %w", err)
	}
	return nil
}
