# `make miplib MIPLIB=folder` races clingcon-go against cbc on integer programs, and against highs on the mixed
# ones in folder/mixed. docs/benchmarking.md describes the folder.
MIPLIB_SECONDS ?= 20

.PHONY: miplib
export MIPLIB

miplib: build
	@test -n "$$MIPLIB" || { echo "Name a folder: make miplib MIPLIB=path. docs/benchmarking.md says what it holds." >&2; exit 1; }
	@scripts/require cbc
	@test ! -d "$$MIPLIB/mixed" || command -v highs >/dev/null || { echo "Put highs on the path, as from: micromamba install -c conda-forge highs" >&2; exit 1; }
	@scripts/race-mip $(BIN) cbc "$$MIPLIB" $(MIPLIB_SECONDS)
	@test ! -d "$$MIPLIB/mixed" || scripts/race-mip $(BIN) highs "$$MIPLIB/mixed" $(MIPLIB_SECONDS)
