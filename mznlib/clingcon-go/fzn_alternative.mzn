% The one task that occurs is the span, which needs no minimum or maximum over options.
predicate fzn_alternative(var opt int: s0, var int: d0, array [int] of var opt int: s, array [int] of var int: d) =
  sum (i in index_set(s)) (occurs(s[i])) = occurs(s0) /\
  forall (i in index_set(s) where ub(occurs(s[i])) > 0) (occurs(s[i]) -> deopt(s[i]) = deopt(s0)) /\
  if forall (x in d) (has_bounds(x) /\ lb(x) = ub(x)) then d0 = sum (i in index_set(s)) (lb(d[i]) * occurs(s[i]))
  else (absent(s0) -> d0 = 0) /\ forall (i in index_set(s)) (occurs(s[i]) -> d0 = d[i])
  endif;
