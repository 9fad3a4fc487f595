% Side programs are the same for both solvers.
include "../clingcon-go/clingcon.mzn";
