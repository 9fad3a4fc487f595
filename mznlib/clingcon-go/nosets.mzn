include "clingcon_sets.mzn";
