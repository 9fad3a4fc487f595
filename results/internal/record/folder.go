package record

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
)

// inbox is the subfolder where each cluster task leaves its record as a file of its own, since appending to one
// file is not safe on network file systems.
const inbox = "tasks"

// A Folder is a run folder that this process alone appends to. It is not safe for concurrent use.
type Folder struct {
	Dir     string
	Records []Record
	file    *os.File
	has     map[Key]bool
}

// Open creates or resumes a run folder.
func Open(dir string, notices io.Writer) (*Folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(filepath.Join(dir, FileName), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	f := &Folder{Dir: dir, file: file, has: map[Key]bool{}}
	if err := f.resume(notices); err != nil {
		file.Close()
		return nil, err
	}
	return f, nil
}

func (f *Folder) resume(notices io.Writer) (err error) {
	if lockedByAnother(f.file) {
		return fmt.Errorf("%s is in use by another `bench run`", f.Dir)
	}
	if f.Records, err = ReadFile(f.file.Name(), notices); err != nil {
		return err
	}
	for _, r := range f.Records {
		f.has[r.Key] = true
	}
	if err := f.seekToFreshLine(); err != nil {
		return err
	}
	_, err = f.Collect()
	return err
}

func (f *Folder) seekToFreshLine() error {
	data, err := io.ReadAll(f.file)
	if err != nil {
		return err
	}
	if bytes.IndexByte(data[:min(len(data), 4)], 0) >= 0 {
		return fmt.Errorf("%s is in UTF-16: save it as UTF-8 to add runs to it", f.file.Name())
	}
	start := bytes.LastIndexByte(data, '\n') + 1
	switch last := data[start:]; {
	case unfinished(last):
		if err = f.file.Truncate(int64(start)); err == nil {
			_, err = f.file.Seek(0, io.SeekEnd)
		}
	case len(last) > 0:
		_, err = f.file.WriteString("\n")
	}
	return err
}

// Close releases the folder.
func (f *Folder) Close() error {
	os.Remove(filepath.Join(f.Dir, inbox)) // succeeds only if it is empty
	return f.file.Close()
}

// Has reports whether a run is recorded.
func (f *Folder) Has(k Key) bool { return f.has[k] }

// Admit refuses runs that could not be compared with those already in the folder.
func (f *Folder) Admit(limits Limits, entrants map[string]Solver) error {
	for _, r := range f.Records {
		if r.Limits != limits {
			return fmt.Errorf("%s holds runs made under other limits (%s; now %s): use another --out folder",
				f.Dir, r.Limits, limits)
		}
		s, entered := entrants[r.Entrant]
		if entered && (s.ID != r.Solver.ID || s.Version != r.Solver.Version || !slices.Equal(s.Flags, r.Solver.Flags)) {
			return fmt.Errorf("in %s the entrant %q is %s, and now it is %s: use another label or --out folder",
				f.Dir, r.Entrant, r.Solver, s)
		}
	}
	return nil
}

// Append stores a record durably.
func (f *Folder) Append(r Record) error {
	if err := write(f.file, r); err != nil {
		return err
	}
	f.Records = append(f.Records, r)
	f.has[r.Key] = true
	return nil
}

// Collect moves delivered records into the records file, and returns the new ones.
func (f *Folder) Collect() ([]Record, error) {
	before := len(f.Records)
	err := eachDelivery(f.Dir, func(path string, r Record) error {
		if !f.Has(r.Key) {
			if err := f.Append(r); err != nil {
				return err
			}
		}
		return os.Remove(path)
	})
	return f.Records[before:], err
}

// Deliver leaves a record for the owner of a run folder to collect. Any machine may call it at any time.
func Deliver(dir string, r Record) error {
	dir = filepath.Join(dir, inbox)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	file, err := os.CreateTemp(dir, "*.part")
	if err != nil {
		return err
	}
	if err := errors.Join(write(file, r), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), filepath.Join(dir, r.Digest()+".json"))
}

// Digest returns a name for the run that is safe in any file system.
func (k Key) Digest() string {
	return fmt.Sprintf("%.8x", sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q %d", k.Suite, k.Class, k.Name, k.Entrant, k.Seed)))
}

func write(file *os.File, r Record) error {
	if err := json.NewEncoder(file).Encode(r); err != nil {
		return err
	}
	return file.Sync()
}
