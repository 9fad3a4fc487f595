// Package textio reads text files as editors and shells save them.
package textio

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// NewReader returns the text of r without a byte-order mark, with UTF-16 that has
// one turned into UTF-8, and with every line ending turned into "\n". Other
// bytes pass unchanged, so that a Latin-1 comment does no harm.
func NewReader(r io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(r, 1<<16) // transform reads only 4 KB at a time
	return &lineReader{r: transform.NewReader(buffered, unicode.BOMOverride(encoding.Nop.NewDecoder()))}
}

// A lineReader turns "\r\n" and a lone "\r" into "\n".
type lineReader struct {
	r           io.Reader
	afterReturn bool
}

func (l *lineReader) Read(p []byte) (int, error) {
	for {
		n, err := l.r.Read(p)
		if !l.afterReturn && bytes.IndexByte(p[:n], '\r') < 0 {
			return n, err
		}
		kept := p[:0]
		for _, c := range p[:n] {
			switch {
			case c == '\r':
				kept = append(kept, '\n')
			case c != '\n' || !l.afterReturn:
				kept = append(kept, c)
			}
			l.afterReturn = c == '\r'
		}
		if len(kept) > 0 || n == 0 || err != nil {
			return len(kept), err
		}
	}
}
