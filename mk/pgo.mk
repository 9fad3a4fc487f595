# `make pgo FLATZINC=folder` renews the profile that guides the compiler, from the folder's FlatZinc and aspif files.
.PHONY: pgo

pgo:
	@test -n "$$FLATZINC" || { echo "Name a folder of FlatZinc files: make pgo FLATZINC=path" >&2; exit 1; }
	FLATZINC=$$(cd "$$FLATZINC" && pwd) $(GO) test -trimpath -pgo=off -run '^$$' -bench Profile -benchtime 1x \
		-cpuprofile cmd/clingcon-go/default.pgo -o bin/profile.test ./cmd/clingcon-go
