include "fzn_cumulative.mzn";

predicate fzn_cumulative_opt(
  array [int] of var opt int: start, array [int] of var int: duration, array [int] of var int: resource, var int: capacity
) =
  let { set of int: Task = {i | i in index_set(start) where ub(occurs(start[i])) > 0} } in
    if length(start) = 0 then true
    else
      clingcon_cumulative(
        [deopt(start[i]) | i in Task], [duration[i] | i in Task], [occurs(start[i]) * resource[i] | i in Task], capacity
      )
    endif;
