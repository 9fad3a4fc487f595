package main

import "runtime/debug"

// version is what the Go tools recorded: a tag, or a commit with its date,
// and "+dirty" after either if the checkout had changes.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "v0.0.0-unversioned"
}
