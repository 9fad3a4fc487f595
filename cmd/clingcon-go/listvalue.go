package main

import "strings"

// commaList takes names with commas between them. The empty text is the empty list.
func commaList(field *[]string) flagValue { return listValue{field} }

type listValue struct{ field *[]string }

func (v listValue) String() string     { return strings.Join(*v.field, ",") }
func (listValue) Type() string         { return "LIST" }
func (listValue) miniZincType() string { return "string" }

func (v listValue) Set(text string) error {
	*v.field = strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' })
	return nil
}
