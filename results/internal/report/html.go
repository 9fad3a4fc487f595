package report

import (
	"crypto/sha256"
	_ "embed" // for the page's template and script
	"encoding/base64"
	"html/template"
	"strings"
)

var (
	//go:embed page.html
	page string
	//go:embed sort.js
	sortScript string
)

func (d *document) html() (string, error) {
	script := strings.ReplaceAll(sortScript, "\r", "") // as a browser sees it, whatever the checkout's line ends
	t, err := template.New("page").Funcs(template.FuncMap{
		// The SVG canvas escapes the text in a plot.
		"svg":    func(svg string) template.HTML { return template.HTML(svg) },
		"script": func() template.JS { return template.JS(script) },
		// The page's policy lets no other script run.
		"scriptDigest": func() string {
			digest := sha256.Sum256([]byte(script))
			return base64.StdEncoding.EncodeToString(digest[:])
		},
	}).Parse(page)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = t.Execute(&out, d)
	return out.String(), err
}
