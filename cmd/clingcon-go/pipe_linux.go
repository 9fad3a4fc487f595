package main

import (
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// hasUnread reports whether w is a pipe whose reader has yet to take what was written.
func hasUnread(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	if info, err := file.Stat(); err != nil || info.Mode()&os.ModeNamedPipe == 0 {
		return false
	}
	// A pipe that has lost its reader must be written to, for the error to show.
	events := []unix.PollFd{{Fd: int32(file.Fd())}}
	if ready, _ := unix.Poll(events, 0); ready > 0 {
		return false
	}
	unread, err := unix.IoctlGetUint32(int(file.Fd()), unix.TIOCINQ)
	return err == nil && unread > 0
}
