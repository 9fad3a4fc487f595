package minizinc

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A source is what a check must know of a model's text, and MiniZinc does not report.
type source struct {
	libraries  []string // the included files that do not lie with the model
	outputOnly []string // names that are computed from a solution for printing, and may not stand in a constraint
	reflects   bool     // it reads what MiniZinc knows of a variable, so the order of its constraints matters
}

var (
	commentOrText   = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|%[^\n]*|(?s:/\*.*?\*/)`)
	includeItem     = regexp.MustCompile(`\binclude\s*"([^"]+)"`)
	outputOnlyValue = regexp.MustCompile(`[^:]:\s*(\w+|'[^']*')\s*(?:::[^;=]*?)?::\s*output_only\b`)
	reflection      = regexp.MustCompile(`\b(?:(?:lb|ub|dom)(?:_array|_size|_bounds_array|_array_occurring)?|is_fixed|has_bounds|has_ub_set)\s*\(`)
)

// readSource follows a model's includes. A file that it cannot read is left for MiniZinc to complain of.
func readSource(model string) source {
	var s source
	for files, i := []string{model}, 0; i < len(files); i++ {
		text, _ := os.ReadFile(files[i])
		code := commentOrText.ReplaceAllStringFunc(string(text), func(token string) string {
			if token[0] == '%' || token[0] == '/' {
				return " "
			}
			return token
		})
		s.reflects = s.reflects || reflection.MatchString(code)
		for _, m := range outputOnlyValue.FindAllStringSubmatch(code, -1) {
			s.outputOnly = append(s.outputOnly, strings.Trim(m[1], "'"))
		}
		for _, m := range includeItem.FindAllStringSubmatch(code, -1) {
			path := m[1]
			if !filepath.IsAbs(path) {
				path = filepath.Join(filepath.Dir(files[i]), path)
			}
			if _, err := os.Stat(path); err != nil {
				s.libraries = append(s.libraries, m[1])
			} else if !slices.Contains(files, path) {
				files = append(files, path)
			}
		}
	}
	return s
}
