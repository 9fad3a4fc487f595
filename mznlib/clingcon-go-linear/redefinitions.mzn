% Every builtin that is not linear, as linear constraints and clauses. Set
% variables stay, since the solver reads them as Booleans.

include "../clingcon-go/clingcon_repairs.mzn";

predicate int_max(var int: x, var int: y, var int: z) = array_int_maximum(z, [x, y]);
predicate int_min(var int: x, var int: y, var int: z) = array_int_minimum(z, [x, y]);
predicate int_abs(var int: x, var int: y) = y >= 0 /\ array_int_maximum(y, [x, -x]);

predicate int_times(var int: x, var int: y, var int: z) =
  if is_fixed(x) then z = fix(x) * y
  elseif is_fixed(y) then z = fix(y) * x
  elseif not has_bounds(x) /\ not has_bounds(y) then
    abort("clingcon-go-linear needs bounds on a factor of each product")
  elseif not has_bounds(y) then clingcon_times(x, y, z)
  elseif not has_bounds(x) then clingcon_times(y, x, z)
  elseif ub(x) - lb(x) <= ub(y) - lb(y) then clingcon_times(x, y, z)
  else clingcon_times(y, x, z)
  endif;

% By cases on the values of x if they are few, and otherwise on its binary digits.
predicate clingcon_times(var int: x, var int: y, var int: z) =
  if dom_size(x) <= 32 then
    forall (v in dom(x)) (x = v -> z = v * y)
  else
    let {
      set of int: Digit = 0..max(k in 0..62 where pow(2, k) <= ub(x) - lb(x))(k);
      array [Digit] of var bool: digit;
      array [Digit] of var clingcon_within(y): part;
    } in
      x = lb(x) + sum (k in Digit) (pow(2, k) * digit[k]) /\
      forall (k in Digit) ((digit[k] -> part[k] = y) /\ (digit[k] \/ part[k] = 0)) /\
      z = lb(x) * y + sum (k in Digit) (pow(2, k) * part[k])
  endif;

predicate int_div(var int: x, var int: y, var int: z) =
  let { var clingcon_within(y): rest } in clingcon_divide(x, y, z, rest);
predicate int_mod(var int: x, var int: y, var int: z) =
  let { var clingcon_within(x): quotient } in clingcon_divide(x, y, quotient, z);

% The values that are no larger in size than x can be.
function set of int: clingcon_within(var int: x) =
  if has_bounds(x) then min(lb(x), -ub(x))..max(-lb(x), ub(x)) else -infinity..infinity endif;

predicate clingcon_divide(var int: x, var int: y, var int: quotient, var int: rest) =
  y != 0 /\ x = quotient * y + rest /\ abs(rest) < abs(y) /\
  (x >= 0 -> rest >= 0) /\ (x <= 0 -> rest <= 0);

predicate int_pow(var int: x, var int: y, var int: z) =
  if not has_bounds(x) \/ not has_bounds(y) then
    abort("clingcon-go-linear needs bounds on the base and the exponent of a power")
  else
    forall (a in dom(x), b in dom(y)) (
      x != a \/ y != b \/
      if b = 0 \/ a = 1 then z = 1
      elseif a = -1 then z = if b mod 2 = 0 then 1 else -1 endif
      elseif a = 0 then b > 0 /\ z = 0
      elseif b < 0 then z = 0
      elseif b * log2(abs(a)) > 62.5 then false
      else z = product (i in 1..b) (a)
      endif
    )
  endif;

predicate array_bool_xor(array [int] of var bool: xs) =
  let { var 0..length(xs) div 2: pairs } in sum (xs) = 2 * pairs + 1;

predicate array_int_element(var int: idx, array [int] of int: xs, var int: y) =
  idx in index_set(xs) /\ y in array2set(xs) /\ forall (i in index_set(xs)) (idx = i -> y = xs[i]);
predicate array_bool_element(var int: idx, array [int] of bool: xs, var bool: y) =
  idx in index_set(xs) /\ (y <-> idx in {i | i in index_set(xs) where xs[i]});
predicate array_set_element(var int: idx, array [int] of set of int: xs, var set of int: y) =
  idx in index_set(xs) /\ forall (i in index_set(xs)) (idx = i -> y = xs[i]);
predicate array_var_int_element(var int: idx, array [int] of var int: xs, var int: y) =
  idx in index_set(xs) /\ forall (i in index_set(xs)) (idx = i -> y = xs[i]);
predicate array_var_bool_element(var int: idx, array [int] of var bool: xs, var bool: y) =
  idx in index_set(xs) /\ forall (i in index_set(xs)) ((idx != i \/ xs[i] \/ not y) /\ (idx != i \/ y \/ not xs[i]));
predicate array_var_set_element(var int: idx, array [int] of var set of int: xs, var set of int: y) =
  idx in index_set(xs) /\ forall (i in index_set(xs)) (idx = i -> y = xs[i]);
