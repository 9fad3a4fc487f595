% As an element the result is a function of its arguments, and stays exact where they are.
predicate fzn_if_then_else_var_float(array [int] of var bool: c, array [int] of var float: x, var float: y) =
  let {
    var 1..length(c): first;
    array [int] of var bool: cs = array1d(c);
  } in
    forall (i in 1..length(c)) ((cs[i] -> first <= i) /\ (first = i -> cs[i])) /\
    array_var_float_element(first, array1d(x), y);
