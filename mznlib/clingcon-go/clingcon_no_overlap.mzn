% Origins and sizes are listed box after box, with an entry for each axis.
predicate clingcon_no_overlap(
  array [int] of var int: origin, array [int] of var int: size, array [int] of var bool: present
);

predicate clingcon_disjunctive(
  array [int] of var int: start, array [int] of var int: duration, array [int] of var bool: present
) =
  forall (d in duration) (d >= 0) /\
  if length(start) < 2 then true else clingcon_no_overlap(start, duration, present) endif;

predicate clingcon_diffn(
  array [int] of var int: x, array [int] of var int: y,
  array [int] of var int: dx, array [int] of var int: dy, array [int] of var bool: present
) =
  if length(x) < 2 then true
  else
    clingcon_no_overlap(
      [[x[i], y[i]][axis] | i in index_set(x), axis in 1..2],
      [[dx[i], dy[i]][axis] | i in index_set(x), axis in 1..2],
      present
    )
  endif;
