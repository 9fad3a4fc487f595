% No half-reified forms are declared, since MiniZinc uses them in some places where they
% admit wrong solutions. Presolve weakens an equivalence where that is safe.

include "clingcon_repairs.mzn";
