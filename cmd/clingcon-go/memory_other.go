//go:build !linux

package main

import "github.com/clingcon-go/clingcon-go/internal/memory"

func preferHugePages() {}

// peakMemory returns the bytes that Go has mapped, which never go down.
func peakMemory() int64 { return memory.Mapped() }
