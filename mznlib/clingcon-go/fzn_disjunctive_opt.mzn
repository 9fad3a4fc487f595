include "clingcon_no_overlap.mzn";

predicate fzn_disjunctive_opt(array [int] of var opt int: start, array [int] of var int: duration) =
  forall (d in duration) (d >= 0) /\
  let { set of int: Task = {i | i in index_set(start) where ub(occurs(start[i])) > 0} } in
    clingcon_disjunctive(
      [deopt(start[i]) | i in Task], [duration[i] | i in Task], [occurs(start[i]) /\ duration[i] > 0 | i in Task]
    );
