include "clingcon_tally.mzn";

predicate fzn_bin_packing(int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  if length(bin) = 0 then true
  else
    let { set of int: Bin = dom_array(bin) } in
      clingcon_tally(bin, weight, [b | b in Bin], [0 | b in Bin], [capacity | b in Bin])
  endif;
