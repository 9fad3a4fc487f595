package results

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// A choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value   T
	allowed []T
}

// oneOf returns a choice whose default is the first word.
func oneOf[T ~string](allowed ...T) *choice[T] { return &choice[T]{allowed[0], allowed} }

func (c *choice[T]) String() string { return string(c.value) }

func (c *choice[T]) Type() string {
	words := make([]string, len(c.allowed))
	for i, word := range c.allowed {
		words[i] = string(word)
	}
	return strings.Join(words, "|")
}

func (c *choice[T]) Set(text string) error {
	if !slices.Contains(c.allowed, T(text)) {
		return fmt.Errorf("want %s", c.Type())
	}
	c.value = T(text)
	return nil
}

// A duration is a flag such as 20m or 1.5s. A bare number is seconds.
type duration struct {
	value *time.Duration
	bare  string // the number, if it came without a unit
}

func (d *duration) String() string {
	if *d.value == 0 {
		return "0"
	}
	return d.value.String()
}

func (d *duration) Type() string { return "duration" }

func (d *duration) Set(text string) error {
	d.bare = ""
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		d.bare = text
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("want a time such as 500ms, 30s or 20m")
	}
	*d.value = value
	return nil
}

// explainBareTimes says how times without a unit were read, since MiniZinc and the solver would take them for milliseconds.
func explainBareTimes(cmd *cobra.Command) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if d, ok := flag.Value.(*duration); ok && d.bare != "" && *d.value > 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "--%s %s has no unit, so it is read as %[2]s seconds; write %[2]sms for milliseconds\n", flag.Name, d.bare)
		}
	})
}

// mebibytes is a flag such as 512M or 8GiB. A bare number is MiB.
type mebibytes int64

func (m *mebibytes) String() string { return strconv.FormatInt(int64(*m), 10) }

func (m *mebibytes) Type() string { return "size" }

func (m *mebibytes) Set(text string) error {
	digits := strings.TrimRight(text, "MGiBmgb ")
	factor := map[string]float64{"": 1, "m": 1, "mb": 1, "mib": 1, "g": 1024, "gb": 1024, "gib": 1024}
	number, err := strconv.ParseFloat(digits, 64)
	unit := factor[strings.ToLower(strings.TrimSpace(text[len(digits):]))]
	if inRange := number >= 0 && number <= math.MaxInt32; err != nil || unit == 0 || !inRange {
		return errors.New("want a size such as 512M or 8G")
	}
	*m = mebibytes(math.Ceil(number * unit))
	return nil
}
