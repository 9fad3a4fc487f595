#!/bin/sh
# Prints the CPU time and peak memory of inputs that need no real search, each at
# one and at ten times a size. Usage: scripts/sizes.sh [BINARY [INPUT...]]
# It needs GNU time.
set -eu
solver=${1:-clingcon-go}
command -v "$solver" >/dev/null || { echo "$solver was not found. Name the program, as in: $0 bin/clingcon-go" >&2; exit 1; }
[ $# -gt 1 ] && shift || set -- chain equations tour distinct inverse boxes enumeration sums rules
input=$(mktemp)
trap 'rm -f "$input"' EXIT

# generate N PROGRAM writes the input with awk.
generate() {
	awk -v n="$1" '
	function declare(name, lo, hi, i) { for (i = 1; i <= n; i++) printf "var %d..%d: %s%d;\n", lo, hi, name, i }
	function list(name, i) { for (i = 1; i <= n; i++) printf "%s%s%d", (i > 1 ? "," : "["), name, i; printf "]" }
	BEGIN {'"$2"'}' >"$input"
}

printf '| Input | Size | CPU time | Peak memory |\n|---|---|---|---|\n'
for name; do
	flags= end='print "solve satisfy;"'
	case $name in
	chain) size=5000 program='declare("x", 0, 10*n)
		for (i = 1; i < n; i++) printf "constraint int_lt(x%d,x%d);\n", i, i+1' ;;
	equations) size=5000 program='declare("x", 0, 10*n); declare("d", 1, 9)
		for (i = 1; i < n; i++) printf "constraint int_lin_eq([1,1,-1],[x%d,d%d,x%d],0);\n", i, i, i+1' ;;
	tour) size=3000 program='declare("x", 1, n); printf "constraint clingcon_circuit("; list("x"); print ",1);"' ;;
	distinct) size=1000 program='declare("x", 1, n); printf "constraint fzn_all_different_int("; list("x"); print ");"' ;;
	inverse) size=3000 program='declare("x", 1, n); declare("y", 1, n)
		printf "constraint clingcon_inverse("; list("x"); printf ",1,"; list("y"); print ",1);"' ;;
	boxes) size=5000 program='declare("x", 0, 7*sqrt(n)); declare("y", 0, 7*sqrt(n))
		printf "constraint clingcon_no_overlap("
		for (i = 1; i <= n; i++) printf "%sx%d,y%d", (i > 1 ? "," : "["), i, i
		for (i = 1; i <= n; i++) printf "%s%d,%d", (i > 1 ? "," : "],["), 1 + i*7%9, 1 + i*5%8
		for (i = 1; i <= n; i++) printf "%strue", (i > 1 ? "," : "],[")
		print "]);"' ;;
	sums) size=20000 program='declare("x", 0, 1000); for (i = 1; i <= n; i++) printf "var bool: b%d;\n", i
		for (i = 3; i <= n; i++) {
			printf "constraint int_lin_le_reif([2,3,4],[x%d,x%d,x%d],5000,b%d);\n", i, i-1, i-2, i
			printf "constraint bool_clause([b%d,b%d],[]);\n", i, i-1
		}' ;;
	enumeration) size=50000 flags='asp -q -n 0' end='print 0' program='print "asp 1 0 0"
		for (i = 1; i <= 16 + n; i++) printf "1 %d 1 %d 0 0\n", (i <= 16), i' ;;
	rules) size=60000 flags='asp -q' end='print 0' program='print "asp 1 0 0\n1 1 1 2 0 0"
		for (i = 1; i < n; i++) printf "1 1 1 %d 0 0\n1 0 1 %d 0 2 %d -%d\n", 2*i+1, 2*i+2, 2*i, 2*i+1' ;;
	*) echo "there is no input $name" >&2 && exit 2 ;;
	esac
	for n in $size $((10 * size)); do
		generate $n "$program; $end"
		# shellcheck disable=SC2086
		/usr/bin/time -q -f '%U %S %M' "$solver" $flags "$input" 2>&1 | awk -v name="$name" -v n=$n '
			/^(----------|SATISFIABLE)$/ { solved = 1 }
			END { printf "| %s | %d | %.2f s | %d MiB |%s\n", name, n, $1 + $2, $3 / 1024, (solved ? "" : " no solution") }'
	done
done
