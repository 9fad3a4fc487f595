package process

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// LimitsMemory reports whether this platform can enforce a memory limit.
const LimitsMemory = false

func executable() (string, error) { return os.Executable() }

func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// adoptOrphans puts this process in a job object, which kills every descendant when this process exits.
func adoptOrphans() {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return
	}
	var info windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	info.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&info)), uint32(unsafe.Sizeof(info)))
	if err == nil {
		_ = windows.AssignProcessToJobObject(job, windows.CurrentProcess()) // without it, taskkill serves
	}
}

// A tree is a program and all that it started.
type tree struct{ root int }

func (t *tree) residentMiB() int64 { return 0 }

func (t *tree) terminate() { t.kill() }

func (t *tree) kill() {
	_ = exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(t.root)).Run() // fails if the program has ended
}

func (t *tree) reap() {}

func peakMiB(*os.ProcessState) int64 { return 0 }
