package race

import (
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

// hardware describes this machine. The CPU and memory are known only where /proc is.
func hardware() record.Hardware {
	kiB, _ := strconv.ParseInt(strings.TrimSuffix(procField("/proc/meminfo", "MemTotal"), " kB"), 10, 64)
	return record.Hardware{
		CPU:       procField("/proc/cpuinfo", "model name"),
		Cores:     runtime.NumCPU(),
		MemoryMiB: kiB >> 10,
		Platform:  runtime.GOOS + "/" + runtime.GOARCH,
	}
}

func procField(path, name string) string {
	text, _ := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// withoutPath cuts absolute paths down to their last part, since records are made to be shared.
func withoutPath(text string) string {
	folders := regexp.MustCompile("(^|^-[A-Za-z]|[\\s'\"`=(:,])(?:[A-Za-z]:)?(?:[/\\\\][^\\s'\"`:/\\\\]+)*[/\\\\]([^\\s/\\\\])")
	return folders.ReplaceAllString(text, "$1$2")
}

func withoutPaths(words []string) []string {
	var clean []string
	for _, word := range words {
		clean = append(clean, withoutPath(word))
	}
	return clean
}

// publishable makes a program's message short, and silent about this machine.
func publishable(message string) string {
	message = withoutPath(message)
	if host, err := os.Hostname(); err == nil && host != "" {
		message = regexp.MustCompile(`\b`+regexp.QuoteMeta(host)+`\b`).ReplaceAllString(message, "HOST")
	}
	const maxBytes = 300
	if len(message) > maxBytes {
		message = strings.ToValidUTF8(message[:maxBytes], "") + "…"
	}
	return message
}
