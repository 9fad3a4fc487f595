% For each call that clingcon.mzn leaves in FlatZinc, a function that prints its part of the logic program, given a solution:
% a line of "rules " and a JSON string.

function string: print_program(string: text) = "rules " ++ showJSON(text) ++ "\n";

% The atom of an array's k-th entry, with further arguments.
function string: atom_of(string: name, array[int] of int: limits, int: k, array[int] of int: more) =
  let {
    int: n = length(limits) div 2;
    array[int] of int: size = [limits[2 * d] - limits[2 * d - 1] + 1 | d in 1..n];
    array[int] of int: all = [limits[2 * d - 1] + (k - 1) div product([1] ++ [size[e] | e in d + 1..n]) mod size[d] | d in 1..n] ++ more;
  } in name ++ if length(all) = 0 then "" else "(" ++ join(",", [show(i) | i in all]) ++ ")" endif;

function string: print_facts_bool(string: name, array[int] of int: limits, array[int] of bool: x) =
  print_program(concat([atom_of(name, limits, k, []) ++ ". " | k in index_set(x) where x[k]]));

function string: print_facts_int(string: name, array[int] of int: limits, array[int] of int: x) =
  print_program(concat([atom_of(name, limits, k, [x[k]]) ++ ". " | k in index_set(x)]));

function string: print_facts_set(string: name, array[int] of int: limits, array[int] of set of int: x) =
  print_program(concat([atom_of(name, limits, k, [v]) ++ ". " | k in index_set(x), v in x[k]]));

function string: print_input_bool(string: name, array[int] of int: limits, array[int] of var bool: x) =
  print_facts_bool(name, limits, fix(x));

function string: print_output(string: name, array[int] of int: limits, array[int] of var bool: x) =
  print_program(concat([if fix(x[k]) then ":- not " else ":- " endif ++ atom_of(name, limits, k, []) ++ ". " | k in index_set(x)]));
