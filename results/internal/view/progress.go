package view

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// Progress prints a line for each finished run and, on a terminal, keeps a bar below them.
type Progress struct {
	out      io.Writer
	terminal bool
	stop     chan struct{}
	ticker   sync.WaitGroup

	mu                   sync.Mutex
	total, resumed, done int
	start, latest        time.Time
	firstGuess           time.Duration
}

// NewProgress starts to show progress. firstGuess is the time that the pending runs may take.
func NewProgress(out io.Writer, total, pending int, firstGuess time.Duration) *Progress {
	now := time.Now()
	p := &Progress{
		out: out, stop: make(chan struct{}),
		total: total, resumed: total - pending, done: total - pending, start: now, latest: now, firstGuess: firstGuess,
	}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.terminal = true
		p.ticker.Go(p.tick)
	}
	return p
}

const clearLine = "\r\x1b[K"

func (p *Progress) tick() {
	for {
		p.mu.Lock()
		p.drawBar()
		p.mu.Unlock()
		select {
		case <-p.stop:
			return
		case <-time.After(time.Second):
		}
	}
}

func (p *Progress) drawBar() {
	const width = 30
	filled := min(width, width*p.done/max(1, p.total))
	fmt.Fprintf(p.out, "%s[%s%s] %s", clearLine, strings.Repeat("#", filled), strings.Repeat("-", width-filled), p.state())
}

func (p *Progress) state() string {
	left := p.firstGuess
	if p.done > p.resumed {
		left = p.latest.Sub(p.start) / time.Duration(p.done-p.resumed) * time.Duration(p.total-p.done)
	}
	return fmt.Sprintf("%d/%d, %s left", p.done, p.total, max(0, left-time.Since(p.latest)).Round(time.Second))
}

// Done notes a finished run.
func (p *Progress) Done(r record.Record) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done++
	p.latest = time.Now()
	line := fmt.Sprintf("%s: %s", r.Key, Summary(r, r.Reference.Best))
	if r.Check.Verdict == record.Invalid {
		line += " WRONG: " + r.Check.Note
	}
	if r.Message != "" {
		line += ": " + r.Message
	}
	if p.terminal {
		fmt.Fprintln(p.out, clearLine+Printable(line))
		p.drawBar()
	} else {
		fmt.Fprintf(p.out, "[%s] %s\n", p.state(), Printable(line))
	}
}

// Write prints a notice above the bar.
func (p *Progress) Write(text []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.terminal {
		fmt.Fprint(p.out, clearLine)
	}
	return p.out.Write(text)
}

// Close removes the bar.
func (p *Progress) Close() {
	close(p.stop)
	p.ticker.Wait()
	if p.terminal {
		fmt.Fprint(p.out, clearLine)
	}
}
