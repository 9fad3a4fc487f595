package record

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/clingcon-go/clingcon-go/results/internal/textfile"
)

// FileName is the name of the records file in a run folder.
const FileName = "records.jsonl"

// ReadFile returns the records of a JSON Lines file. A last line that a killed writer left unfinished is
// skipped with a notice; any other damage is an error.
func ReadFile(path string, notices io.Writer) ([]Record, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	var records []Record
	number := 0
	for line := range bytes.Lines(text) {
		number++
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		if unfinished(line) {
			fmt.Fprintf(notices, "%s:%d: skipping a record that was cut short\n", path, number)
			break
		}
		r, err := decode(line)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, number, err)
		}
		records = append(records, r)
	}
	return records, nil
}

func unfinished(line []byte) bool {
	return bytes.HasPrefix(line, []byte("{")) && !bytes.ContainsAny(line, "\r\n") && !json.Valid(line)
}

func decode(line []byte) (Record, error) {
	var r Record
	err := json.Unmarshal(line, &r)
	if r.Version > Version {
		return r, fmt.Errorf("the record has format version %d, and this release reads up to %d", r.Version, Version)
	}
	if err == nil {
		err = r.validate()
	}
	if err != nil {
		return r, fmt.Errorf("damaged record: %w", err)
	}
	return r, nil
}

// ReadFolder returns the records of a run folder, including those that cluster tasks delivered and no
// `bench run` has collected yet.
func ReadFolder(dir string, notices io.Writer) ([]Record, error) {
	records, err := ReadFile(filepath.Join(dir, FileName), notices)
	if err != nil {
		return nil, err
	}
	seen := map[Key]bool{}
	for _, r := range records {
		seen[r.Key] = true
	}
	err = eachDelivery(dir, func(_ string, r Record) error {
		if !seen[r.Key] {
			records = append(records, r)
		}
		return nil
	})
	return records, err
}

func eachDelivery(dir string, visit func(path string, r Record) error) error {
	entries, err := os.ReadDir(filepath.Join(dir, inbox))
	if os.IsNotExist(err) {
		return nil
	} else if err != nil {
		return err
	}
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), ".json") {
			continue
		}
		path := filepath.Join(dir, inbox, entry.Name())
		data, err := os.ReadFile(path)
		if os.IsNotExist(err) { // collected meanwhile
			continue
		} else if err != nil {
			return err
		}
		r, err := decode(data)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		if err := visit(path, r); err != nil {
			return err
		}
	}
	return nil
}
