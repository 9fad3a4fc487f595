# `make miplib MIPLIB=folder` races clingcon-go against cbc on integer programs. docs/relaxation.md describes the folder.
MIPLIB_SECONDS ?= 20

.PHONY: miplib
export MIPLIB

miplib: build
	@test -n "$$MIPLIB" || { echo "Name a folder: make miplib MIPLIB=path. docs/relaxation.md says what it holds." >&2; exit 1; }
	@scripts/require cbc
	@scripts/race-cbc $(BIN) "$$MIPLIB" $(MIPLIB_SECONDS)
