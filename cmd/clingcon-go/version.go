package main

import (
	"runtime/debug"
	"strings"
)

// described is what "git describe" said when the Makefile built the program.
var described string

// version is a tag or a commit, marked dirty if the checkout had changes.
func version() string {
	if described != "" {
		return described
	}
	info, _ := debug.ReadBuildInfo()
	return stampedVersion(info)
}

// stampedVersion spells what the go command recorded as "git describe" would. With -buildvcs=false it records nothing.
func stampedVersion(info *debug.BuildInfo) string {
	if info == nil {
		info = &debug.BuildInfo{}
	}
	settings := map[string]string{}
	for _, s := range info.Settings {
		settings[s.Key] = s.Value
	}
	name := strings.TrimSuffix(strings.TrimPrefix(info.Main.Version, "(devel)"), "+dirty")
	// Without a tag, the module's version is made up of the date and the commit.
	if commit := settings["vcs.revision"]; len(commit) >= 12 && (name == "" || strings.HasSuffix(name, commit[:12])) {
		name = commit[:7]
	}
	switch {
	case name == "":
		return "unversioned"
	case settings["vcs.modified"] == "true":
		return name + "-dirty"
	}
	return name
}
