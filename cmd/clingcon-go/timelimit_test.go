package main

import (
	"strings"
	"testing"
)

func TestTimeLimitTakesUnits(t *testing.T) {
	for text, want := range map[string]int64{"2000": 2000, "2s": 2000, "1.5m": 90000, "250ms": 250, "0s": 0, "10us": -1} {
		s := defaultSettings()
		if err := s.flags().Parse([]string{"-t", text, "-v"}); err != nil || s.milliseconds != want {
			t.Errorf("-t %s: got %d ms and the error %v, want %d", text, s.milliseconds, err, want)
		}
		var log strings.Builder
		s.explainBareTime(&log)
		if strings.Contains(log.String(), "read as 2000 milliseconds") != (text == "2000") {
			t.Errorf("-t %s: got the notice %q", text, &log)
		}
	}
	if err := (timeLimitValue{defaultSettings()}).Set("2 days"); err == nil {
		t.Error("2 days was taken for a time")
	}
}
