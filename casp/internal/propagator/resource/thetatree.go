package resource

import "math/bits"

// A thetaTree has jobs as its leaves, in order of release. It tells how early
// the white ones can all be done, and how late that gets with one gray one.
type thetaTree []node

type node struct{ work, end, workWithGray, endWithGray int64 }

// never stays below every time, even with all the work added.
const never = -4 * moderate

var emptyNode = node{0, never, 0, never}

func whiteNode(release, work int64) node { return node{work, release + work, work, release + work} }

func newThetaTree(jobs int) thetaTree {
	t := make(thetaTree, 2<<bits.Len(uint(jobs-1)))
	t.clear()
	return t
}

func (t thetaTree) clear() {
	for i := range t {
		t[i] = emptyNode
	}
}

func (t thetaTree) depth() int          { return bits.Len(uint(len(t))) - 2 }
func (t thetaTree) leaves() []node      { return t[len(t)/2:] }
func (t thetaTree) has(leaf int32) bool { return t.leaves()[leaf].end != never }
func (t thetaTree) end() int64          { return t[1].end }
func (t thetaTree) endWithGray() int64  { return t[1].endWithGray }

// build must follow changes to the leaves.
func (t thetaTree) build() {
	for i := len(t)/2 - 1; i > 0; i-- {
		t.join(i)
	}
}

func (t thetaTree) join(i int) {
	l, r := &t[2*i], &t[2*i+1]
	t[i] = node{
		work:         l.work + r.work,
		end:          max(l.end+r.work, r.end),
		workWithGray: max(l.workWithGray+r.work, l.work+r.workWithGray),
		endWithGray:  max(l.endWithGray+r.work, l.end+r.workWithGray, r.endWithGray),
	}
}

func (t thetaTree) set(leaf int32, n node) {
	i := len(t)/2 + int(leaf)
	for t[i] = n; i > 1; t.join(i) {
		i /= 2
	}
}

func (t thetaTree) remove(leaf int32) { t.set(leaf, emptyNode) }

func (t thetaTree) turnGray(leaf int32) {
	white := t.leaves()[leaf]
	t.set(leaf, node{0, never, white.work, white.end})
}

// culprit returns the gray leaf that makes endWithGray later than end.
func (t thetaTree) culprit() int32 {
	i, byWork := 1, false
	for i < len(t)/2 {
		n, l, r := &t[i], &t[2*i], &t[2*i+1]
		switch i *= 2; {
		case byWork:
			if n.workWithGray != l.workWithGray+r.work {
				i++
			}
		case n.endWithGray == r.endWithGray:
			i++
		case n.endWithGray == l.end+r.workWithGray:
			i, byWork = i+1, true
		}
	}
	return int32(i - len(t)/2)
}

// endWithout returns how early the white leaves but one can all be done.
func (t thetaTree) endWithout(leaf int32) int64 {
	work, end := int64(0), int64(never)
	for i := len(t)/2 + int(leaf); i > 1; i /= 2 {
		sibling := &t[i^1]
		if i%2 == 0 {
			end = max(end+sibling.work, sibling.end)
		} else {
			end = max(sibling.end+work, end)
		}
		work += sibling.work
	}
	return end
}
