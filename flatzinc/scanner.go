package flatzinc

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"strconv"
	"unicode/utf8"
)

// A scanner streams the tokens that FlatZinc and JSON share. Whenever a token
// starts, all of it is in the buffer, so its loops test for nothing but the
// zero byte that follows the data. The slices that it returns are valid until
// the next call.
type scanner struct {
	ctx context.Context
	r   io.Reader
	// buf ends in a zero byte that is not part of the input.
	buf           []byte
	pos, refillAt int
	line          int
}

const (
	lookahead  = maxToken + 8
	bufferSize = 1 << 16
)

func newScanner(ctx context.Context, r io.Reader, line int) *scanner {
	return &scanner{ctx: ctx, r: r, buf: make([]byte, 1, bufferSize+1), line: line}
}

func (s *scanner) fail(format string, args ...any) { failAt(s.line, format, args...) }

// fill reads on if less than a whole token may be left in the buffer.
func (s *scanner) fill() {
	if s.pos < s.refillAt {
		return
	}
	if err := s.ctx.Err(); err != nil {
		s.fail("%w", err)
	}
	rest := s.buf[s.pos : len(s.buf)-1]
	s.buf, s.pos = s.buf[:bufferSize], 0
	end := copy(s.buf, rest)
	n, err := io.ReadFull(s.r, s.buf[end:])
	s.buf, s.refillAt = append(s.buf[:end+n], 0), end+n-lookahead
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		s.refillAt = math.MaxInt
	} else if err != nil {
		s.fail("%w", err)
	}
}

func (s *scanner) atEnd() bool { return s.pos == len(s.buf)-1 }

// next consumes one byte, of a construct that may be longer than any token.
func (s *scanner) next(construct string) byte {
	if s.fill(); s.atEnd() {
		s.fail("the file ends inside %s; is it truncated?", construct)
	}
	c := s.buf[s.pos]
	if s.pos++; c == '\n' {
		s.line++
	}
	return c
}

// peek skips space and comments and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	if c := s.buf[s.pos]; c > '%' && c != '/' && s.pos < s.refillAt {
		return c
	}
	return s.skipSpace()
}

func (s *scanner) skipSpace() byte {
	for {
		if s.pos >= s.refillAt {
			s.fill()
		}
		switch c := s.buf[s.pos]; {
		case c == ' ' || c == '\t' || c == '\f':
			s.pos++
		case c == '\n':
			s.pos++
			s.line++
		case c == '%':
			s.fill()
			for !s.atEnd() && s.next("") != '\n' {
				s.fill()
			}
		case c == '/' && s.buf[s.pos+1] == '*':
			s.pos += 2
			for last, c := byte(0), byte(0); last != '*' || c != '/'; {
				last, c = c, s.next("a comment")
			}
		default:
			return c
		}
	}
}

func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.pos++
	return true
}

// acceptPair accepts "::" or "..".
func (s *scanner) acceptPair(c byte) bool {
	if s.peek() != c || s.buf[s.pos+1] != c {
		return false
	}
	s.pos += 2
	return true
}

func (s *scanner) expect(c byte) {
	if !s.accept(c) {
		s.unexpected(strconv.Quote(string(c)))
	}
}

// more reports whether a list goes on, before each of its entries but the
// first, and consumes the comma or the closing bracket.
func (s *scanner) more(closing byte) bool {
	if s.accept(',') {
		return !s.accept(closing)
	}
	if !s.accept(closing) {
		s.unexpected(`"," or "` + string(closing) + `"`)
	}
	return false
}

func (s *scanner) unexpected(wanted string) {
	found := s.word()
	if s.atEnd() && found == nil {
		s.fail("the file ends where %s should follow; is it truncated?", wanted)
	}
	if found == nil {
		_, size := utf8.DecodeRune(s.buf[s.pos:])
		found = s.buf[s.pos : s.pos+size]
	}
	s.fail("expected %s, found %.80q", wanted, found)
}

var wordBytes = func() (table [256]bool) {
	for c := range table {
		table[c] = c == '_' || isDigit(byte(c)) || 'a' <= c|0x20 && c|0x20 <= 'z' || c >= utf8.RuneSelf
	}
	return table
}()

func isDigit(c byte) bool      { return c-'0' < 10 }
func startsNumber(c byte) bool { return isDigit(c) || c == '-' || c == '+' }

// word consumes an identifier or a keyword, or returns nil.
func (s *scanner) word() []byte {
	c := s.peek()
	rest, n := s.buf[s.pos:], 0
	switch {
	case wordBytes[c] && !isDigit(c):
		for wordBytes[rest[n]] {
			n++
		}
	case c == '\'':
		if n = bytes.IndexAny(rest[1:], "'\n") + 2; n == 1 || rest[n-1] != '\'' {
			s.fail("a quoted name has no closing quote")
		}
	default:
		return nil
	}
	return s.token(n)
}

func (s *scanner) token(length int) []byte {
	if length > maxToken {
		s.fail("a name or number is longer than the limit of %d bytes", maxToken)
	}
	s.pos += length
	return s.buf[s.pos-length : s.pos]
}

func (s *scanner) name() []byte {
	name := s.word()
	if name == nil {
		s.unexpected("a name")
	}
	return name
}

func (s *scanner) acceptWord(keyword string) bool {
	if s.peek() != keyword[0] {
		return false
	}
	rest := s.buf[s.pos:]
	if len(rest) <= len(keyword) || string(rest[:len(keyword)]) != keyword || wordBytes[rest[len(keyword)]] {
		return false
	}
	s.pos += len(keyword)
	return true
}

func (s *scanner) expectWord(keyword string) {
	if !s.acceptWord(keyword) {
		s.unexpected(strconv.Quote(keyword))
	}
}

// number consumes an integer, or a float, whose bits it returns.
func (s *scanner) number() (value int64, isFloat bool) {
	sign, first := int64(1), 0
	if c := s.peek(); c == '-' {
		sign, first = -1, 1
	} else if c == '+' {
		first = 1
	}
	rest, n := s.buf[s.pos:], first
	for ; isDigit(rest[n]); n++ {
		value = value*10 + int64(rest[n]-'0')
	}
	const safeDigits = 18
	if n == first || n-first > safeDigits || wordBytes[rest[n]] || rest[n] == '.' && rest[n+1] != '.' {
		s.pos += first
		return s.irregularNumber(sign)
	}
	s.pos += n
	return sign * value, false
}

// irregularNumber reads what follows the sign of any other number.
func (s *scanner) irregularNumber(sign int64) (value int64, isFloat bool) {
	rest, n := s.buf[s.pos:], 0
	for wordBytes[rest[n]] || rest[n] == '.' && isDigit(rest[n+1]) ||
		n > 0 && rest[n-1]|0x20 == 'e' && (rest[n] == '-' || rest[n] == '+') {
		n++
	}
	if n == 0 {
		s.unexpected("a number")
	}
	text := string(s.token(n))
	if text == "infinity" {
		return sign * infinity, false
	}
	digits, base := text, 10
	if len(text) > 2 && text[0] == '0' {
		if prefixed := map[byte]int{'x': 16, 'o': 8, 'b': 2}[text[1]|0x20]; prefixed != 0 {
			digits, base = text[2:], prefixed
		}
	}
	value, err := strconv.ParseInt(digits, base, 64)
	if err == nil {
		return sign * value, false
	}
	float, floatErr := strconv.ParseFloat(text, 64)
	switch {
	case floatErr == nil && base == 10 && isDigit(text[0]) && bytes.ContainsAny(rest[:n], ".eE"):
		return int64(math.Float64bits(float64(sign) * float)), true
	case errors.Is(err, strconv.ErrRange):
		s.fail("the integer %.80s is beyond the limit of 2^63-1 in size", text)
	}
	s.fail("%.80q is not a number", text)
	return 0, false
}

func (s *scanner) integer() int64 {
	value, isFloat := s.number()
	if isFloat {
		s.fail("expected an integer, found a float")
	}
	return value
}

// quoted consumes a string and returns what stands between its quotes, with
// the escapes still in it.
func (s *scanner) quoted() []byte {
	s.expect('"')
	rest := s.buf[s.pos:]
	for n, c := range rest {
		if c == '"' {
			s.pos += n + 1
			return rest[:n]
		} else if c == '\\' || c == '\n' {
			break
		}
	}
	var text []byte
	for c := s.next("a string"); c != '"'; c = s.next("a string") {
		switch text = append(text, c); c {
		case '\\':
			text = append(text, s.next("a string"))
		case '\n':
			failAt(s.line-1, "a string has no closing quote")
		}
	}
	return text
}
