% Definitions that steer around faults of MiniZinc.

% It cannot reify iffall without this.
predicate array_bool_xor_reif(array [int] of var bool: xs, var bool: b) = array_bool_xor(xs ++ [not b]);

% 2.10 drops its own reification once that is fixed to true.
function var bool: xorall(array [int] of var bool: xs) = array_bool_xor(xs);
function var bool: xorall(array [int, int] of var bool: xs) = array_bool_xor(array1d(xs));
function var bool: xorall(array [int, int, int] of var bool: xs) = array_bool_xor(array1d(xs));
function var bool: xorall(array [int, int, int, int] of var bool: xs) = array_bool_xor(array1d(xs));
function var bool: xorall(array [int, int, int, int, int] of var bool: xs) = array_bool_xor(array1d(xs));
function var bool: xorall(array [int, int, int, int, int, int] of var bool: xs) = array_bool_xor(array1d(xs));

% 2.6.4 fails on sets with no possible member in common, though both may be empty.
predicate set_eq(var set of int: s, var set of int: t) = set_subset(s, t) /\ set_subset(t, s);
