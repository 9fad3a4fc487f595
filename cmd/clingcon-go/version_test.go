package main

import (
	"runtime/debug"
	"testing"
)

func TestStampedVersion(t *testing.T) {
	const commit = "0123456789abcdef0123456789abcdef01234567"
	for _, c := range []struct{ module, revision, modified, want string }{
		{"(devel)", commit, "false", "0123456"},
		{"v0.0.0-20260101000000-0123456789ab+dirty", commit, "true", "0123456-dirty"},
		{"v1.2.0", commit, "false", "v1.2.0"},
		{"v1.2.0", "", "", "v1.2.0"},
		{"(devel)", "", "", "unversioned"},
	} {
		info := &debug.BuildInfo{
			Main:     debug.Module{Version: c.module},
			Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: c.revision}, {Key: "vcs.modified", Value: c.modified}},
		}
		if got := stampedVersion(info); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}
