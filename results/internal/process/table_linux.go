package process

import (
	"bytes"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// executable names this very binary, even if its file is rebuilt during a long run.
func executable() (string, error) { return "/proc/self/exe", nil }

// adoptOrphans makes this process the parent of any descendant whose own parent ends.
func adoptOrphans() {
	_ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) // without it, the tree's memory of its members serves
}

func processTable() []entry {
	// The positions in /proc/PID/stat, counted from the end of the command's name.
	const parentField, residentField = 1, 21
	dirs, _ := os.ReadDir("/proc")
	var table []entry
	for _, dir := range dirs {
		pid, err := strconv.Atoi(dir.Name())
		if err != nil {
			continue
		}
		stat, _ := os.ReadFile("/proc/" + dir.Name() + "/stat") // empty if the process has just ended
		fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:])
		if len(fields) <= residentField {
			continue
		}
		parent, _ := strconv.Atoi(string(fields[parentField]))
		pages, _ := strconv.ParseInt(string(fields[residentField]), 10, 64)
		table = append(table, entry{pid, parent, pages * int64(os.Getpagesize()) >> 10})
	}
	return table
}
