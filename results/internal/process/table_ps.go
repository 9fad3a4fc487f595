//go:build unix && !linux

package process

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
)

func executable() (string, error) { return os.Executable() }

// adoptOrphans has no portable equivalent here; the tree's memory of its members serves.
func adoptOrphans() {}

func processTable() []entry {
	ps := exec.Command("ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "rss=")
	out, err := ps.Output()
	if err != nil {
		return nil
	}
	var table []entry
	for line := range strings.Lines(string(out)) {
		var e entry
		if _, err := fmt.Sscan(line, &e.pid, &e.parent, &e.residentKiB); err == nil && e.pid != ps.Process.Pid {
			table = append(table, e)
		}
	}
	return table
}
