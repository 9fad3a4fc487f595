package aspif

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/clingcon-go/clingcon-go/internal/textio"
)

// A scanner splits lines into numbers and strings. It keeps its first error,
// and from then on yields no more lines and only the least allowed numbers.
type scanner struct {
	in *bufio.Reader
	// rest is what is left of the current line.
	rest []byte
	long []byte
	line int
	err  error
	// ctx is that of the step at hand.
	ctx context.Context
}

func newScanner(r io.Reader) *scanner {
	return &scanner{in: bufio.NewReaderSize(textio.NewReader(r), 1<<16), ctx: context.Background()}
}

func (s *scanner) fail(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("line %d: %s", s.line, fmt.Sprintf(format, args...))
	}
	s.rest = nil
}

// nextLine moves to the next line that is not blank, if there is one.
func (s *scanner) nextLine() bool {
	const linesPerLook = 1 << 10
	for s.err == nil {
		if s.line%linesPerLook == 0 && s.ctx.Err() != nil {
			s.err = s.ctx.Err()
			break
		}
		line, err := s.in.ReadSlice('\n')
		if err != nil {
			line, err = s.finishLine(line, err)
		}
		if err != nil {
			if !errors.Is(err, io.EOF) {
				s.err = err
			}
			return false
		}
		s.line++
		s.rest = line[:len(line)-1]
		if s.skipBlanks(); len(s.rest) > 0 {
			return true
		}
	}
	return false
}

// finishLine completes a line that outgrew the buffer or lacks its newline.
func (s *scanner) finishLine(part []byte, err error) ([]byte, error) {
	s.long = append(s.long[:0], part...)
	for errors.Is(err, bufio.ErrBufferFull) {
		part, err = s.in.ReadSlice('\n')
		s.long = append(s.long, part...)
	}
	if errors.Is(err, io.EOF) && len(s.long) > 0 {
		return append(s.long, '\n'), nil
	}
	return s.long, err
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func (s *scanner) skipBlanks() {
	for len(s.rest) > 0 && isBlank(s.rest[0]) {
		s.rest = s.rest[1:]
	}
}

func (s *scanner) endLine() {
	if s.skipBlanks(); len(s.rest) > 0 {
		s.fail("unexpected %.40q after the end of the statement", s.rest)
	}
}

func (s *scanner) word() string {
	s.skipBlanks()
	end := bytes.IndexAny(s.rest, " \t")
	if end < 0 {
		end = len(s.rest)
	}
	word := string(s.rest[:end])
	s.rest = s.rest[end:]
	return word
}

// number reads an integer from least to most, which are within 32 bits.
func (s *scanner) number(what string, least, most int64) int64 {
	s.skipBlanks()
	rest, first, sign := s.rest, 0, int64(1)
	if len(rest) > 0 && rest[0] == '-' {
		first, sign = 1, -1
	}
	i, n := first, int64(0)
	for ; i < len(rest) && rest[i]-'0' < 10 && n <= math.MaxUint32; i++ {
		n = n*10 + int64(rest[i]-'0')
	}
	if n *= sign; i == first || i < len(rest) && !isBlank(rest[i]) || n < least || n > most {
		s.badNumber(what, least, most)
		return least
	}
	s.rest = rest[i:]
	return n
}

func (s *scanner) badNumber(what string, least, most int64) {
	if len(s.rest) == 0 {
		s.fail("the statement is cut short before its %s", what)
		return
	}
	s.fail("the %s must be a number from %d to %d, not %.40q", what, least, most, s.word())
}

func (s *scanner) integer(what string) int64 { return s.number(what, math.MinInt32, math.MaxInt32) }
func (s *scanner) natural(what string) int32 { return int32(s.number(what, 0, math.MaxInt32)) }

// count reads the length of a list. It is never more than the line can hold,
// so it is safe to allocate by.
func (s *scanner) count() int {
	n := int(s.natural("length"))
	if n > len(s.rest) {
		s.fail("the statement is cut short: it announces %d items", n)
		return 0
	}
	return n
}

// text reads a string that follows its length in bytes.
func (s *scanner) text() string {
	n := s.count()
	if n == 0 {
		return ""
	}
	if n >= len(s.rest) || n+1 < len(s.rest) && !isBlank(s.rest[n+1]) {
		s.fail("the string %.40q is not %d bytes long", s.rest[1:], n)
		return ""
	}
	text := string(s.rest[1 : n+1])
	s.rest = s.rest[n+1:]
	return text
}
