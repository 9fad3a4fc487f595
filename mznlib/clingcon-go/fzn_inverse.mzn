predicate clingcon_inverse(array [int] of var int: f, int: f_min, array [int] of var int: invf, int: invf_min);

predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  if length(f) != length(invf) then false
  elseif length(f) = 0 then true
  else
    forall (x in f) (x in index_set(invf)) /\ forall (x in invf) (x in index_set(f)) /\
    clingcon_inverse(f, min(index_set(invf)), invf, min(index_set(f)))
  endif;
