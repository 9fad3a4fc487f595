package main

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/internal/textio"
)

// readFlatZinc reads the file at path, which may also be MPS, or standard input for "-".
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
	var text io.Reader = file
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		if text, err = gzip.NewReader(file); err != nil {
			return nil, fmt.Errorf("%s cannot be unpacked: %w", path, err)
		}
	}
	read := flatzinc.Read
	if extensionOf(path) == ".mps" {
		read = flatzinc.ReadMPS
	}
	problem, err := read(ctx, text, options)
	if err == nil {
		_, err = io.Copy(io.Discard, text) // the checksum comes last
	}
	if errors.Is(err, gzip.ErrChecksum) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, fmt.Errorf("%s cannot be unpacked, as it is damaged or truncated: %w", path, err)
	}
	return problem, err
}

// extensionOf returns the one that tells a file's language.
func extensionOf(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".json"))
}

// A language is a kind of input, and the command that takes it.
type language struct{ description, command string }

var (
	flatZincLanguage = language{"FlatZinc", "clingcon-go"}
	logicLanguage    = language{"a logic program", "clingcon-go asp"}
	miniZincLanguage = language{"MiniZinc", "minizinc --solver clingcon-go"}
)

var languages = map[string]language{
	".fzn": flatZincLanguage, ".mps": flatZincLanguage, ".mzn": miniZincLanguage, ".dzn": miniZincLanguage,
	".lp": logicLanguage, ".asp": logicLanguage, ".aspif": logicLanguage,
}

// checkLanguage names the right command if path, by its name, is in another
// language than the wanted one.
func checkLanguage(path string, wanted language) error {
	found, known := languages[extensionOf(path)]
	switch {
	case extensionOf(path) == ".lp" && isCPLEX(path):
		return fmt.Errorf("%s is in CPLEX's LP format, which is not read; save it as MPS, and run: clingcon-go FILE.mps", path)
	case !known || found == wanted:
		return nil
	case extensionOf(path) == ".mps":
		found.description = "MPS"
	}
	return fmt.Errorf("%s is %s, not %s; run: %s %s", path, found.description, wanted.description, found.command, shellquote.Join(path))
}

// cplexStart is comments, and then the sense of an objective on a line of its own or before a label.
var cplexStart = regexp.MustCompile(`(?i)^\s*(\\.*\s*)*(min|max)(imi[sz]e|imum)?([ \t]*\n\s*[\w+-]|[ \t]+\w+:[^-])`)

// isCPLEX reports whether a file starts as a linear program does, which no logic program can.
func isCPLEX(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false // a pipe can be read only once
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(textio.NewReader(file), 1<<13))
	return cplexStart.Match(start)
}
