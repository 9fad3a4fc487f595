# `make bench SUITE=path` races clingcon-go against the installed peers and writes the report.
# The same command resumes. docs/benchmarking.md describes the variables.
TIME_LIMIT ?= 60s
JOBS ?= 1
PEERS ?= gecode chuffed

.PHONY: bench test-slurm

# Paths reach the shell through the environment, so that their spaces and quotes stay text.
export SUITE OUT REFERENCE

bench:
	@test -n "$$SUITE" || { echo "Name a suite: make bench SUITE=path. docs/benchmarking.md says where to get one." >&2; exit 1; }
	@scripts/require minizinc
	@$(MAKE) --no-print-directory register
	@set -- --entrant 'clingcon-go=clingcon-go -f'; \
	for peer in $(PEERS); do \
		if minizinc --solver-json $$peer >/dev/null 2>&1; then set -- "$$@" --entrant "$$peer=$$peer -f"; \
		else echo "$$peer is not installed, so it is left out." >&2; fi; \
	done; \
	out=$${OUT:-runs/$$(basename "$$SUITE")}; \
	$(BIN) bench run "$$SUITE" "$$@" --out "$$out" --time-limit $(TIME_LIMIT) --jobs $(JOBS) \
		--reference "$$REFERENCE" $(BENCH_FLAGS) && \
	$(BIN) bench report "$$out"

test-slurm:
	@PATH="$$PATH:/usr/sbin" scripts/require minizinc munge slurmctld slurmd
	CLINGCON_SLURM=1 $(GO) test -count=1 -run '^TestSlurm$$' ./results
