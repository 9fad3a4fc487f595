package minizinc

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/process"
)

// A Flat is a flattened instance in a cache.
type Flat struct {
	dir  string
	Took time.Duration
}

func (f Flat) fzn() string      { return filepath.Join(f.dir, "model.fzn") }
func (f Flat) ozn() string      { return filepath.Join(f.dir, "model.ozn") }
func (f Flat) tookFile() string { return filepath.Join(f.dir, "took") }

// A Flattening is a request for a flattened instance.
type Flattening struct {
	Solver Solver
	Files  []string // the model first
	// Portable decomposes set variables too, which not every solver has.
	Portable  bool
	Time      time.Duration
	MemoryMiB int64
}

// Flatten returns the cached FlatZinc, and makes it first if need be. Any number of processes may share a
// cache. If flattening fails, failure says how.
func (t Tool) Flatten(ctx context.Context, cache string, f Flattening) (flat Flat, failure *process.Result, err error) {
	key, err := t.cacheKey(f)
	if err != nil {
		return flat, nil, err
	}
	flat.dir = filepath.Join(cache, key)
	if _, err := os.Stat(flat.dir); err != nil {
		if failure, err := t.flattenInto(ctx, flat, f); failure != nil || err != nil {
			return flat, failure, err
		}
	}
	took, err := os.ReadFile(flat.tookFile())
	if err == nil {
		flat.Took, err = time.ParseDuration(string(took))
	}
	if err != nil {
		err = fmt.Errorf("the cache entry %s is damaged, so delete it: %w", flat.dir, err)
	}
	return flat, nil, err
}

// flattenInto works in a scratch folder and renames it, so that an entry is either whole or absent.
func (t Tool) flattenInto(ctx context.Context, flat Flat, f Flattening) (*process.Result, error) {
	cache := filepath.Dir(flat.dir)
	if err := os.MkdirAll(cache, 0o777); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp(cache, "part-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	part := Flat{dir: dir}
	args := slices.Concat([]string{t.Path}, f.Solver.flatteningSelection(), outputFlags(),
		[]string{"--compile", "--fzn", part.fzn(), "--ozn", part.ozn()}, f.Files)
	if f.Portable {
		noSets := filepath.Join(dir, "portable.mzn")
		if err := os.WriteFile(noSets, []byte("include \"nosets.mzn\";\n"), 0o666); err != nil {
			return nil, err
		}
		args = append(args, noSets)
	}
	result, err := process.Run(ctx, process.Job{Args: args, Time: f.Time, MemoryMiB: f.MemoryMiB})
	if err != nil {
		return nil, err
	}
	if !result.OK() {
		return &result, nil
	}
	if err := os.WriteFile(part.tookFile(), []byte(result.Elapsed.String()), 0o666); err != nil {
		return nil, err
	}
	if err := os.Rename(dir, flat.dir); err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	return nil, nil
}

// cacheKey digests all that shapes the FlatZinc. It reads contents and leaves out the solver's name, so that
// builds of one solver share entries until their libraries differ.
func (t Tool) cacheKey(f Flattening) (string, error) {
	flags, _ := f.Solver.splitFlags()
	digest := sha256.New()
	fmt.Fprintf(digest, "%q %q %q %t\n", t.Version, f.Solver.InputType, flags, f.Portable)
	var err error
	for _, file := range f.Files {
		err = errors.Join(err, digestFile(digest, filepath.Base(file), file))
	}
	// A model may include its neighbours, and flags may name further libraries and data.
	err = errors.Join(err, digestModels(digest, filepath.Dir(f.Files[0])), digestModels(digest, f.Solver.Library))
	for _, flag := range flags {
		if info, missing := os.Stat(flag); missing == nil && info.IsDir() {
			err = errors.Join(err, digestModels(digest, flag))
		} else if missing == nil {
			err = errors.Join(err, digestFile(digest, flag, flag))
		}
	}
	return fmt.Sprintf("%.12x", digest.Sum(nil)), err
}

func digestModels(digest hash.Hash, dir string) error {
	if _, err := os.Stat(dir); err != nil {
		return nil // MiniZinc itself complains of a library that it needs
	}
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !strings.HasSuffix(name, ".mzn") {
			return err
		}
		return digestFile(digest, name, filepath.Join(dir, name))
	})
}

func digestFile(digest hash.Hash, name, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	size, err := io.Copy(digest, file)
	fmt.Fprintf(digest, "\n%q %d\n", name, size)
	return err
}
