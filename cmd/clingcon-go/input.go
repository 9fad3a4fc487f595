package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/clingcon-go/clingcon-go/flatzinc"
)

// readFlatZinc reads the file at path, or standard input for "-".
func readFlatZinc(ctx context.Context, path string, options flatzinc.Options) (*flatzinc.Problem, error) {
	if path == "-" {
		options.Name = "<stdin>"
		return flatzinc.Read(ctx, os.Stdin, options)
	}
	if err := checkLanguage(path, flatZincLanguage); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	options.Name = path
	return flatzinc.Read(ctx, file, options)
}

// A language is a kind of input, and the command that takes it.
type language struct{ description, command string }

var (
	flatZincLanguage = language{"FlatZinc", "clingcon-go"}
	logicLanguage    = language{"a logic program", "clingcon-go asp"}
	miniZincLanguage = language{"MiniZinc", "minizinc --solver clingcon-go"}
)

var languages = map[string]language{
	".fzn": flatZincLanguage, ".mzn": miniZincLanguage, ".dzn": miniZincLanguage,
	".lp": logicLanguage, ".asp": logicLanguage, ".aspif": logicLanguage,
}

// checkLanguage names the right command if path, by its name, is in another
// language than the wanted one.
func checkLanguage(path string, wanted language) error {
	found, known := languages[filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".json"))]
	if !known || found == wanted {
		return nil
	}
	return fmt.Errorf("%s is %s, not %s; run: %s %s", path, found.description, wanted.description, found.command, shellquote.Join(path))
}
