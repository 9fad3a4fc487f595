// Package mznlib holds the solver's MiniZinc libraries and registers them.
//
// There is a library folder for each solver that MiniZinc gets to see:
// clingcon-go declares all that is solved natively, and clingcon-go-linear
// reduces a model to linear constraints, clauses and distinct.
package mznlib

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

//go:embed clingcon-go clingcon-go-linear
var libraries embed.FS

var solvers = []struct{ name, description string }{
	{"clingcon-go", "Lazy clause generation after the design of clingcon 3"},
	{"clingcon-go-linear", "clingcon-go on linear constraints, clauses and distinct alone"},
}

// A Config is what a solver configuration says of the program.
type Config struct {
	// Executable is absolute, or relative to the "solvers" folder.
	Executable string   `json:"executable"`
	Version    string   `json:"version"`
	StdFlags   []string `json:"stdFlags,omitempty"`
	// ExtraFlags has the name, description, type and default of each other flag.
	ExtraFlags [][4]string `json:"extraFlags,omitempty"`
}

type configFile struct {
	ID          string   `json:"id"`
	Name        string   `json:"name"`
	Description string   `json:"description"`
	Library     string   `json:"mznlib"`
	Tags        []string `json:"tags"`
	Config
}

// manifest lists the files that Install wrote into a library folder, so that
// no other file is ever removed.
const manifest = "installed.txt"

func configPath(dir, solver string) string { return filepath.Join(dir, "solvers", solver+".msc") }

// Install writes the solver configurations to dir/solvers and the libraries to
// folders beside that, replacing an earlier installation.
func Install(dir string, config Config) error {
	for _, solver := range solvers {
		folder := filepath.Join(dir, solver.name)
		if err := removeLibrary(folder); err != nil {
			return err
		}
		if err := writeLibrary(folder, solver.name); err != nil {
			return err
		}
		var text bytes.Buffer
		encoder := json.NewEncoder(&text)
		encoder.SetIndent("", "  ")
		// MiniZinc's JSON reader does not know \u escapes.
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(configFile{
			ID: "io.github.clingcon-go." + solver.name, Name: solver.name, Description: solver.description,
			Library: "../" + solver.name, Tags: []string{"cp", "lcg", "int", "float", "set", "restart"}, Config: config,
		}); err != nil {
			return err
		}
		if err := writeFile(configPath(dir, solver.name), text.Bytes()); err != nil {
			return err
		}
	}
	return nil
}

// InstallCopy is [Install] for a copy of the program, which it puts in dir in
// place of config.Executable. It returns the path of the copy.
func InstallCopy(dir string, config Config, program string) (string, error) {
	content, err := os.ReadFile(program)
	if err != nil {
		return "", err
	}
	folder, name := filepath.Join(dir, solvers[0].name), solvers[0].name
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	config.Executable = filepath.Join("..", solvers[0].name, name)
	if err := Install(dir, config); err != nil {
		return "", err
	}
	path := filepath.Join(folder, name)
	if _, err := os.Lstat(path); err == nil {
		return "", inTheWay(path)
	}
	names, err := os.ReadFile(filepath.Join(folder, manifest))
	if err != nil {
		return "", err
	}
	if err := writeFile(filepath.Join(folder, manifest), fmt.Appendln(names, name)); err != nil {
		return "", err
	}
	return path, os.WriteFile(path, content, 0o755)
}

func inTheWay(path string) error {
	return fmt.Errorf("%s is in the way and is not from an earlier installation", path)
}

// Uninstall removes what Install wrote, and dir too if that leaves it empty.
// It reports whether there was an installation.
func Uninstall(dir string) (found bool, err error) {
	for _, solver := range solvers {
		if err := os.Remove(configPath(dir, solver.name)); err == nil {
			found = true
		} else if !errors.Is(err, fs.ErrNotExist) {
			return found, err
		}
		if err := removeLibrary(filepath.Join(dir, solver.name)); err != nil {
			return found, err
		}
	}
	if found {
		removeIfEmpty(filepath.Join(dir, "solvers"))
		removeIfEmpty(dir)
	}
	return found, nil
}

func writeLibrary(folder, solver string) error {
	var names []string
	if err := fs.WalkDir(libraries, solver, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, strings.TrimPrefix(path, solver+"/"))
		}
		return err
	}); err != nil {
		return err
	}
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(folder, name)); err == nil {
			return inTheWay(filepath.Join(folder, name))
		}
	}
	if err := writeFile(filepath.Join(folder, manifest), []byte(strings.Join(names, "\n")+"\n")); err != nil {
		return err
	}
	for _, name := range names {
		text, err := libraries.ReadFile(solver + "/" + name)
		if err != nil {
			return err
		}
		if err := writeFile(filepath.Join(folder, name), text); err != nil {
			return err
		}
	}
	return nil
}

func removeLibrary(folder string) error {
	names, err := os.ReadFile(filepath.Join(folder, manifest))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	for _, name := range append(strings.Fields(string(names)), manifest) {
		if !filepath.IsLocal(name) {
			continue
		}
		if err := os.Remove(filepath.Join(folder, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		for dir := filepath.Dir(name); dir != "."; dir = filepath.Dir(dir) {
			removeIfEmpty(filepath.Join(folder, dir))
		}
	}
	removeIfEmpty(folder)
	return nil
}

// removeIfEmpty leaves alone a link to a folder, which os.Remove would not.
func removeIfEmpty(folder string) {
	if info, err := os.Lstat(folder); err == nil && info.IsDir() {
		_ = os.Remove(folder)
	}
}

func writeFile(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, content, 0o644)
}
