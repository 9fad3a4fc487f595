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
