# `make ablation SUITE=path` races the configurations of mk/ablation.txt against each other. It takes the variables
# of `make bench`, and the same command resumes. docs/performance.md has the results.
.PHONY: ablation

ablation:
	@test -n "$$SUITE" || { echo "Name a suite: make ablation SUITE=path. docs/benchmarking.md says where to get one." >&2; exit 1; }
	@scripts/require minizinc
	@$(MAKE) --no-print-directory register
	@set --; \
	while read -r label flags; do \
		case $$label in ''|\#*) ;; *) set -- "$$@" --entrant "$$label=clingcon-go -f $$flags";; esac; \
	done < mk/ablation.txt; \
	out=$${OUT:-runs/ablation-$$(basename "$$SUITE")}; \
	$(BIN) bench run "$$SUITE" "$$@" --out "$$out" --time-limit $(TIME_LIMIT) --jobs $(JOBS) --memory-limit 6G \
		--cache runs/flatzinc --reference "$$REFERENCE" $(BENCH_FLAGS) && \
	$(BIN) bench report "$$out" --time-unit ms
