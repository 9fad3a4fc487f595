package record

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// lockedByAnother takes a lock that ends with this process. Windows locks bar readers too, so it covers a byte
// far beyond the end of the file.
func lockedByAnother(file *os.File) bool {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, &windows.Overlapped{OffsetHigh: 1 << 30})
	return errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}
