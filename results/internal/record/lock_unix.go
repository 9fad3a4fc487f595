//go:build unix

package record

import (
	"errors"
	"os"
	"syscall"
)

// lockedByAnother takes a lock that ends with this process. A file system without locks is let through.
func lockedByAnother(file *os.File) bool {
	return errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
