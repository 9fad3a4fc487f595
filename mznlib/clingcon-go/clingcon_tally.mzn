% For each value, the variables that take it weigh from its least to its most.
predicate clingcon_tally(
  array [int] of var int: xs, array [int] of int: weights,
  array [int] of int: values, array [int] of var int: least, array [int] of var int: most
);
