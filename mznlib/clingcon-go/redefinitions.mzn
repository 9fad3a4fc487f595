% Half-reified forms: b implies the constraint. MiniZinc uses them where making
% a constraint true can only help, and the solver then never has to enforce or
% detect its negation.

predicate int_eq_imp(var int: x, var int: y, var bool: b);
predicate int_ne_imp(var int: x, var int: y, var bool: b);
predicate int_le_imp(var int: x, var int: y, var bool: b);
predicate int_lt_imp(var int: x, var int: y, var bool: b);

predicate int_lin_eq_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate int_lin_ne_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate int_lin_le_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);

predicate float_eq_imp(var float: x, var float: y, var bool: b);
predicate float_le_imp(var float: x, var float: y, var bool: b);
predicate float_lt_imp(var float: x, var float: y, var bool: b);

predicate float_lin_eq_imp(array [int] of float: as, array [int] of var float: xs, float: y, var bool: b);
predicate float_lin_le_imp(array [int] of float: as, array [int] of var float: xs, float: y, var bool: b);
predicate float_lin_lt_imp(array [int] of float: as, array [int] of var float: xs, float: y, var bool: b);

predicate array_bool_and_imp(array [int] of var bool: xs, var bool: b);
predicate array_bool_or_imp(array [int] of var bool: xs, var bool: b);
predicate bool_clause_imp(array [int] of var bool: xs, array [int] of var bool: ys, var bool: b);
predicate bool_eq_imp(var bool: x, var bool: y, var bool: b);
predicate bool_xor_imp(var bool: x, var bool: y, var bool: b);

predicate set_in_imp(var int: x, var set of int: s, var bool: b);
predicate set_subset_imp(var set of int: s, var set of int: t, var bool: b);
predicate set_eq_imp(var set of int: s, var set of int: t, var bool: b);

% MiniZinc cannot reify iffall without this.
predicate array_bool_xor_reif(array [int] of var bool: xs, var bool: b) = array_bool_xor(xs ++ [not b]);
