//go:build !linux

package main

func preferHugePages() {}

// peakMemory returns the bytes that Go has mapped, which never go down.
func peakMemory() int64 { return readMetric(mappedMetric) }
