//go:build !linux

package main

import "io"

func hasUnread(io.Writer) bool { return false }
