% The solver reads a set variable as Booleans itself. The standard nosets.mzn would also
% clash with our set_eq, so only the functions that models call are left of it.

function array [int] of var bool: set2bools(var set of int: s, set of int: universe) =
  let { set of int: span = if universe = {} then {} else min(universe)..max(universe) endif }
  in array1d(span, [i in universe /\ i in s | i in span]);

function array [int] of var bool: set2bools(var set of int: s) = set2bools(s, ub(s));

function array [int] of var bool: setarray2bools(array [int] of var set of int: sets) =
  [member | i in index_set(sets), member in set2bools(sets[i])];

% For output items.
function array [int] of bool: set2bools(set of int: s, set of int: universe) =
  let { set of int: span = if universe = {} then {} else min(universe)..max(universe) endif }
  in array1d(span, [i in universe /\ i in s | i in span]);

function array [int] of bool: set2bools(set of int: s) = set2bools(s, s);
