package main

import "runtime/debug"

// described is what "git describe" said when the Makefile built the program.
var described string

// version is a tag or a commit, marked dirty if the checkout had changes.
func version() string {
	if described != "" {
		return described
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "unversioned"
}
