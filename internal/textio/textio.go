// Package textio reads text files as editors and shells save them.
package textio

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// NewReader returns the text of r without a byte-order mark, with UTF-16 and
// UTF-32 turned into UTF-8, and with every line ending turned into "\n". Other
// bytes pass unchanged, so that a Latin-1 comment does no harm.
func NewReader(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	// A short or failed read shows again on the first call to Read.
	head, err := buffered.Peek(4)
	if err != nil {
		r = io.MultiReader(bytes.NewReader(head), failingReader{err})
	} else {
		r = buffered
	}
	wide, mark := detect(head)
	_, _ = io.CopyN(io.Discard, r, int64(mark))
	if wide != nil {
		r = wide.NewDecoder().Reader(r)
	}
	return &lineReader{r: r}
}

// detect returns the encoding, or nil for bytes, and the length of its mark.
// Without a mark, UTF-16 shows in the zero half of a first ASCII character.
func detect(head []byte) (wide encoding.Encoding, mark int) {
	little := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	big := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	starts := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	switch {
	case starts("\xef\xbb\xbf"):
		return nil, 3
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe"):
		return little, 2
	case starts("\xfe\xff"):
		return big, 2
	case len(head) >= 2 && head[0] != 0 && head[1] == 0:
		return little, 0
	case len(head) >= 2 && head[0] == 0 && head[1] != 0:
		return big, 0
	}
	return nil, 0
}

type failingReader struct{ err error }

func (f failingReader) Read([]byte) (int, error) { return 0, f.err }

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
