package textio

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestEverySavedFormReadsAlike(t *testing.T) {
	for _, c := range []struct{ name, saved, want string }{
		{"empty", "", ""},
		{"short", "a", "a"},
		{"only a mark", "\xef\xbb\xbf", ""},
		{"UTF-8 mark", "\xef\xbb\xbfa\né", "a\né"},
		{"CRLF", "a\r\n\r\nb\r\n", "a\n\nb\n"},
		{"CR", "a\r\rb\r", "a\n\nb\n"},
		{"Latin-1", "% caf\xe9\n", "% caf\xe9\n"},
		{"UTF-16LE", "\xff\xfea\x00\r\x00\n\x00\xe9\x00", "a\né"},
		{"UTF-16BE", "\xfe\xff\x00a\x00\n\x00\xe9", "a\né"},
	} {
		for _, r := range []io.Reader{strings.NewReader(c.saved), iotest.OneByteReader(strings.NewReader(c.saved))} {
			if got, err := io.ReadAll(NewReader(r)); err != nil || string(got) != c.want {
				t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
			}
		}
	}
}

func TestEarlyErrorIsKept(t *testing.T) {
	broken := errors.New("broken")
	if _, err := io.ReadAll(NewReader(iotest.ErrReader(broken))); !errors.Is(err, broken) {
		t.Errorf("got %v, want %v", err, broken)
	}
}
