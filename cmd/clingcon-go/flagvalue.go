package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// A flagValue parses an option's argument into its field.
type flagValue interface {
	pflag.Value
	// miniZincType is the type in the solver configuration's extraFlags.
	miniZincType() string
}

// present is a flag without an argument.
func present(field *bool) flagValue { return presentValue{field} }

type presentValue struct{ field *bool }

func (v presentValue) String() string     { return strconv.FormatBool(*v.field) }
func (presentValue) Type() string         { return "bool" }
func (presentValue) IsBoolFlag() bool     { return true }
func (presentValue) miniZincType() string { return "bool" }

func (v presentValue) Set(text string) (err error) {
	if *v.field, err = strconv.ParseBool(text); err != nil {
		return errors.New("it takes no value")
	}
	return nil
}

// integer takes a whole number from least to most.
func integer[T int | int64](field *T, least, most T) flagValue {
	return integerValue[T]{field, least, most}
}

type integerValue[T int | int64] struct {
	field       *T
	least, most T
}

func (v integerValue[T]) String() string { return fmt.Sprint(*v.field) }
func (integerValue[T]) Type() string     { return "N" }

func (v integerValue[T]) miniZincType() string {
	return fmt.Sprintf("int:%d:%d", v.least, min(v.most, math.MaxInt32))
}

func (v integerValue[T]) Set(text string) error {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < int64(v.least) || n > int64(v.most) {
		return fmt.Errorf("expected a whole number from %d to %d", v.least, v.most)
	}
	*v.field = T(n)
	return nil
}

// fraction takes a number from least to most.
func fraction(field *float64, least, most float64) flagValue {
	return fractionValue{field, least, most}
}

type fractionValue struct {
	field       *float64
	least, most float64
}

func (v fractionValue) String() string     { return strconv.FormatFloat(*v.field, 'f', -1, 64) }
func (fractionValue) Type() string         { return "X" }
func (fractionValue) miniZincType() string { return "float" }

func (v fractionValue) Set(text string) error {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v.least <= x && x <= v.most) {
		if v.most == math.MaxFloat64 {
			return fmt.Errorf("expected a number of at least %g", v.least)
		}
		return fmt.Errorf("expected a number from %g to %g", v.least, v.most)
	}
	*v.field = x
	return nil
}

// A seedValue takes any 64 bits: MiniZinc passes signed or unsigned seeds,
// depending on its version.
type seedValue struct{ field *uint64 }

func (v seedValue) String() string     { return strconv.FormatUint(*v.field, 10) }
func (seedValue) Type() string         { return "SEED" }
func (seedValue) miniZincType() string { return "int" }

func (v seedValue) Set(text string) (err error) {
	if signed, err := strconv.ParseInt(text, 10, 64); err == nil {
		*v.field = uint64(signed)
		return nil
	}
	if *v.field, err = strconv.ParseUint(text, 10, 64); err != nil {
		return errors.New("expected a whole number of at most 64 bits")
	}
	return nil
}

// choice takes one of names, and sets the field to its position.
func choice[T ~uint8](field *T, names ...string) flagValue {
	return choiceValue{names, func() int { return int(*field) }, func(i int) { *field = T(i) }}
}

type choiceValue struct {
	names []string
	get   func() int
	set   func(int)
}

func (v choiceValue) String() string { return v.names[v.get()] }
func (v choiceValue) Type() string   { return strings.Join(v.names, "|") }

func (v choiceValue) miniZincType() string {
	if v.Type() == truthType {
		return "bool:true:false"
	}
	return "opt:" + strings.Join(v.names, ":")
}

func (v choiceValue) Set(text string) error {
	i := slices.Index(v.names, text)
	if i < 0 {
		return fmt.Errorf("expected one of %s", strings.Join(v.names, ", "))
	}
	v.set(i)
	return nil
}

// onOff takes "on" or "off", which MiniZinc can pass for either default.
func onOff(field *bool) flagValue {
	get := func() int {
		if *field {
			return 0
		}
		return 1
	}
	return choiceValue{[]string{"on", "off"}, get, func(i int) { *field = i == 0 }}
}

// orEmpty lets value ignore an empty argument, which is its declared default.
func orEmpty(value flagValue) flagValue {
	return parsed("", func(text string) error {
		if text == "" {
			return nil
		}
		return value.Set(text)
	})
}

// truthType is the type of a flag that takes "true" or "false".
const truthType = "true|false"

// joinTruthValues lets each long Boolean flag in args stand alone, which is how
// MiniZinc passes a JSON true, or before "true" or "false". The flag parser
// allows only one of the two forms, so both become --name=value.
func joinTruthValues(flags *pflag.FlagSet, args []string) []string {
	var joined []string
	for len(args) > 0 && args[0] != "--" {
		arg := args[0]
		args = args[1:]
		name, long := strings.CutPrefix(arg, "--")
		switch f := flags.Lookup(name); {
		case !long || f == nil || f.Value.Type() != truthType && f.Value.Type() != "bool":
		case len(args) > 0 && (args[0] == "true" || args[0] == "false"):
			arg, args = arg+"="+args[0], args[1:]
		case len(args) <= 1 || strings.HasPrefix(args[0], "-"):
			arg += "=true"
		}
		joined = append(joined, arg)
	}
	return append(joined, args...)
}
