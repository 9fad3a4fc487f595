# `make bench SUITE=path` races clingcon-go against the installed peers and writes the report.
# `make challenge CHALLENGE=path` enters it in some years of the MiniZinc Challenge.
# The same command resumes. docs/benchmarking.md describes the variables.
TIME_LIMIT ?= 60s
JOBS ?= 1
PEERS ?= gecode chuffed
YEARS ?= 2019 2020 2021
ENTRANT ?= clingcon-go -f

.PHONY: bench challenge test-slurm

# Paths reach the shell through the environment, so that their spaces and quotes stay text.
export SUITE OUT REFERENCE CHALLENGE ENTRANT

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

challenge:
	@test -n "$$CHALLENGE" || { echo "Name a folder: make challenge CHALLENGE=path. docs/benchmarking.md says how to fill one." >&2; exit 1; }
	@for year in $(YEARS); do for path in "$$CHALLENGE/$$year" "$$CHALLENGE/official/$$year.json"; do \
		test -e "$$path" || { echo "$$path is missing. docs/benchmarking.md says where to get it." >&2; exit 1; }; \
	done; done
	@scripts/require minizinc
	@$(MAKE) --no-print-directory register
	@out=$${OUT:-runs/challenge}; \
	set -- --entrant "clingcon-go=$$ENTRANT" $(if $(CALIBRATE),--entrant '$(CALIBRATE)=$(CALIBRATE) -f'); \
	for year in $(YEARS); do set -- "$$@" "$$CHALLENGE/$$year"; done; \
	$(BIN) bench run "$$@" --out "$$out" --time-limit $(TIME_LIMIT) --jobs $(JOBS) $(BENCH_FLAGS) >/dev/null && \
	set -- "$$out" --entrant clingcon-go $(if $(CALIBRATE),--calibrate '$(CALIBRATE)=$(CALIBRATE)-free') $(SCORE_FLAGS) && \
	for year in $(YEARS); do set -- "$$@" --enter "$$CHALLENGE/official/$$year.json"; done && \
	$(BIN) bench score "$$@" && $(BIN) bench report "$$@"

test-slurm:
	@PATH="$$PATH:/usr/sbin" scripts/require minizinc munge slurmctld slurmd
	CLINGCON_SLURM=1 $(GO) test -count=1 -run '^TestSlurm$$' ./results
