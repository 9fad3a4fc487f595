module github.com/clingcon-go/clingcon-go

go 1.26
