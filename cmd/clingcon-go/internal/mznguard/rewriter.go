package mznguard

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// irreifiable has the predicates that must stay at the root, by how their names start.
var irreifiable = []string{
	"bounded_dpath", "bounded_path", "connected", "cost_mdd", "cost_regular", "dag", "dconnected", "dpath", "dreachable", "dsteiner",
	"dtree", "d_weighted_spanning_tree", "neural_net", "path", "piecewise_linear", "reachable", "regular_nfa", "seq_precede_chain",
	"steiner", "tree", "value_precede", "weighted_spanning_tree",
	"asp_", "assume",
}

// builtin has the calls that a constraint can be without being a global.
var builtin = []string{"exists", "forall", "xorall", "iffall", "clause", "assert", "absent", "occurs"}

// transparent has the calls that only pass on their argument.
var transparent = []string{"redundant_constraint", "implied_constraint", "symmetry_breaking_constraint"}

// A rewriter edits one file.
type rewriter struct {
	*Model
	file  *file
	reach Reach
	edits []edit
	// rooted tells, for each predicate that was asked about, whether it leads to a global that stays.
	rooted map[string]bool
	// copies has the text of the guarded copies of predicates.
	copies strings.Builder
	// whole has what the parts of the constraint item at hand share.
	whole *Part
}

// An edit puts text in place of some bytes. Edits are made in the order of the source.
type edit struct {
	start, end int
	text       string
	// opens or closes, unless nil, has its first line after the text or its last before it.
	opens, closes *Part
}

func (w *rewriter) replace(ts tokens, text string) {
	w.edits = append(w.edits, edit{start: ts[0].offset, end: ts.end(w.file.source), text: text})
}

// wrap puts text around ts, and makes the edits of within between them.
func (w *rewriter) wrap(ts tokens, before, after string, part *Part, within func()) {
	start, end := ts[0].offset, ts.end(w.file.source)
	w.edits = append(w.edits, edit{start: start, end: start, text: before, opens: part})
	within()
	w.edits = append(w.edits, edit{start: end, end: end, text: after, closes: part})
}

func (w *rewriter) item(item tokens) {
	if name, body := definition(item); item[0].text == "predicate" && len(body) > 0 && w.hasCopy(name) {
		inner := &rewriter{Model: w.Model, file: w.file, reach: w.reach, rooted: w.rooted}
		inner.replace(item[1:2], name+copySuffix)
		inner.guard(body)
		text, _ := inner.apply(item[0].offset, item.end(w.file.source))
		w.copies.WriteString("\n" + text + ";")
	}
	if item[0].text != "constraint" {
		return
	}
	body, name := item[1:], ""
	if body[0].text == "::" && len(body) > 2 {
		if !strings.Contains(body[1].text, `\(`) {
			name, _ = strconv.Unquote(body[1].text)
		}
		body = body[2:]
	}
	w.whole = &Part{File: w.file.name, Line: item[0].line, Name: name}
	w.part(body, func() { w.divide(body) })
}

// part gives ts lines of its own.
func (w *rewriter) part(ts tokens, within func()) {
	p := *w.whole
	p.TextLine, p.Text, p.Guarded = ts[0].line, w.textOf(ts), !w.mentionsRoot(ts)
	w.wrap(ts, "(\n", "\n)", &p, within)
}

// textOf returns ts on one line, without comments.
func (w *rewriter) textOf(ts tokens) string {
	var text strings.Builder
	for i, t := range ts {
		if i > 0 && ts[:i].end(w.file.source) < t.offset {
			text.WriteByte(' ')
		}
		text.WriteString(w.file.source[t.offset:ts[:i+1].end(w.file.source)])
	}
	return text.String()
}

// divide makes a part of each conjunct of ts.
func (w *rewriter) divide(ts tokens) {
	conjuncts := conjunctsOf(ts)
	for _, conjunct := range conjuncts {
		w.divide(conjunct)
	}
	if conjuncts == nil && len(ts) > 0 {
		w.part(ts, func() { w.guard(ts) })
	}
}

// conjunctsOf returns the expressions within ts that it is the conjunction of,
// for all values of any loop variables, or nil if it is none.
func conjunctsOf(ts tokens) []tokens {
	ts = ts.bare()
	head := ts[:scopeEnd(ts)]
	if len(head.find("<->", "->", "<-", `\/`, "xor")) > 0 {
		return nil
	}
	if ands := head.find(`/\`); ands != nil {
		return ts.split(ands)
	}
	switch groups := ts.call(); {
	case ts.isGroup("("):
		return []tokens{ts.inside()}
	case letBody(ts) != nil && !ts[:ts[1].span+1].has("var", "constraint", "any"):
		return []tokens{letBody(ts)}
	case len(groups) == 2 && ts[0].text == "forall":
		return groups[1:]
	case len(groups) == 1 && slices.Contains(transparent, ts[0].text):
		return groups
	case len(groups) == 1 && ts[0].text == "forall" && groups[0].isGroup("["):
		list := groups[0].inside()
		if list = list.split(list.find("|"))[0]; len(list) > 0 && list.find(":") == nil {
			return list.split(list.find(","))
		}
	}
	return nil
}

// scopeEnd returns where a let starts in ts, since all the rest is its own.
func scopeEnd(ts tokens) int { return append(ts.find("let"), len(ts))[0] }

// letBody returns what follows "let {...} in", or nil.
func letBody(ts tokens) tokens {
	if len(ts) < 2 || ts[0].text != "let" || len(ts) <= ts[1].span+2 {
		return nil
	}
	return ts[ts[1].span+2:]
}

// guard makes ts hold only under guards, but for the globals in it that stay.
func (w *rewriter) guard(ts tokens) {
	if len(ts) == 0 {
		return
	}
	inner, bare, rooted := conjunctsOf(ts), ts.bare(), w.mentionsRoot(ts)
	head := bare[:scopeEnd(bare)]
	switch arrows := head.find("->"); {
	case inner != nil:
	case bare.isGroup("if"):
		inner = branchesOf(bare.inside())
	case rooted && letBody(bare) != nil:
		inner = []tokens{letBody(bare)}
	case rooted && arrows != nil && head.find("<->", "<-") == nil:
		inner = []tokens{bare[arrows[len(arrows)-1]+1:]}
	case rooted && bare.call() != nil:
		if w.hasCopy(bare[0].text) {
			w.replace(bare[:1], bare[0].text+copySuffix)
		}
	default:
		w.wrap(ts, "("+guardCall+" -> (", "))", nil, func() {})
	}
	for _, expression := range inner {
		w.guard(expression)
	}
}

// branchesOf returns the results of what stands between "if" and "endif".
func branchesOf(ts tokens) (branches []tokens) {
	keywords := ts.find("then", "elseif", "else")
	for i, piece := range ts.split(keywords)[1:] {
		if ts[keywords[i]].text != "elseif" {
			branches = append(branches, piece)
		}
	}
	return branches
}

func (w *rewriter) hasCopy(name string) bool {
	return w.predicates[name] != nil && !w.others[name] && !slices.Contains(irreifiable, name) && w.isRoot(name)
}

// mentionsRoot reports whether ts calls a global that stays, or a predicate that leads to one.
func (w *rewriter) mentionsRoot(ts tokens) bool {
	for i := range max(len(ts)-1, 0) {
		if ts[i+1].text == "(" && isWordByte(ts[i].text[0]) && w.isRoot(ts[i].text) {
			return true
		}
	}
	return false
}

func (w *rewriter) isRoot(name string) bool {
	rooted, known := w.rooted[name]
	switch {
	case known:
		return rooted
	case w.predicates[name] != nil:
		w.rooted[name] = false // for a predicate that calls itself
		rooted = slices.ContainsFunc(w.predicates[name], w.mentionsRoot)
	case w.reach == AllButGlobals:
		rooted = !w.others[name] && !slices.Contains(builtin, name)
	default:
		rooted = !w.others[name] && slices.ContainsFunc(irreifiable, func(start string) bool { return strings.HasPrefix(name, start) })
	}
	w.rooted[name] = rooted
	return rooted
}

func (w *rewriter) finish() (string, *rewrittenFile) {
	text, out := w.apply(0, len(w.file.source))
	slices.SortStableFunc(out.parts, func(a, b *Part) int { return cmp.Compare(a.first, b.first) })
	// The last item needs no semicolon, unless another follows.
	if last := len(w.file.items) - 1; last >= 0 && w.copies.Len() > 0 && len(lex(w.file.source[w.file.items[last].end(w.file.source):])) == 0 {
		text += "\n;"
	}
	return text + w.copies.String() + "\n", out
}

// apply returns the source from start to end, with the edits.
func (w *rewriter) apply(start, end int) (string, *rewrittenFile) {
	var text strings.Builder
	out, original := &rewrittenFile{file: w.file, lines: []int{1}}, 1
	write := func(piece string, step int) {
		text.WriteString(piece)
		for range strings.Count(piece, "\n") {
			original += step
			out.lines = append(out.lines, original)
		}
	}
	for _, e := range w.edits {
		if write(w.file.source[start:e.start], 1); e.closes != nil {
			e.closes.last = len(out.lines)
		}
		if write(e.text, 0); e.opens != nil {
			e.opens.first, out.parts = len(out.lines), append(out.parts, e.opens)
		}
		start = e.end
	}
	write(w.file.source[start:end], 1)
	return text.String(), out
}
