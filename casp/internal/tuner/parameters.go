package main

import (
	"math"
	"reflect"
	"strconv"

	"github.com/clingcon-go/clingcon-go/casp/internal/share"
)

func eachNumber(v reflect.Value, name string, visit func(name string, number reflect.Value)) {
	if v.Kind() != reflect.Struct {
		visit(name[1:], v)
		return
	}
	for i := range v.NumField() {
		eachNumber(v.Field(i), name+"."+v.Type().Field(i).Name, visit)
	}
}

func namesOf(p share.Parameters) (names []string) {
	eachNumber(reflect.ValueOf(p), "", func(name string, _ reflect.Value) { names = append(names, name) })
	return names
}

// scaled adds a shift to the logarithm of each parameter, and keeps two digits.
func scaled(p share.Parameters, shift func(index int) float64) share.Parameters {
	index := 0
	eachNumber(reflect.ValueOf(&p).Elem(), "", func(_ string, number reflect.Value) {
		short, _ := strconv.ParseFloat(strconv.FormatFloat(number.Float()*math.Exp(shift(index)), 'e', 1, 64), 64)
		number.SetFloat(short)
		index++
	})
	return p
}
