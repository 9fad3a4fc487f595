package record

import (
	"bytes"
	"encoding/json"
	"os"
	"testing"
)

// FuzzRecord wants an error, or a record that is written so that it reads alike.
func FuzzRecord(f *testing.F) {
	samples, err := os.ReadFile("../../testdata/version1.jsonl")
	if err != nil {
		f.Fatal(err)
	}
	for line := range bytes.Lines(samples) {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		r, err := decode(line)
		if err != nil {
			return
		}
		written, err := json.Marshal(r)
		if err != nil {
			t.Fatal(err)
		}
		if r, err = decode(written); err != nil {
			t.Fatalf("%s: %v", written, err)
		}
		if again, _ := json.Marshal(r); !bytes.Equal(again, written) {
			t.Fatalf("%s became %s", written, again)
		}
	})
}
