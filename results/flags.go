package results

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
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
type duration time.Duration

func (d *duration) String() string { return time.Duration(*d).String() }

func (d *duration) Type() string { return "duration" }

func (d *duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("want a time such as 30s or 20m")
	}
	*d = duration(value)
	return nil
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
