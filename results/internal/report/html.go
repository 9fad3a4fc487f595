package report

import (
	_ "embed" // for the page's template
	"html/template"
	"strings"
)

//go:embed page.html
var page string

func (d *document) html() (string, error) {
	t, err := template.New("page").Funcs(template.FuncMap{
		// The SVG canvas escapes the text in a plot.
		"svg": func(svg string) template.HTML { return template.HTML(svg) },
	}).Parse(page)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = t.Execute(&out, d)
	return out.String(), err
}
