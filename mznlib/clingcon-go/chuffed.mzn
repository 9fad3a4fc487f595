% The search annotations that Chuffed adds to MiniZinc, under the name that models include.

/** Pick one of \a search by the variable choice \a select over \a x, follow it to its end, and pick again. */
annotation priority_search(array [int] of var int: x, array [int] of ann: search, ann: select, ann: explore);

/** Choose any variable, at random. */
annotation random_order;
/** Choose the variable with the least upper bound. */
annotation smallest_largest;
/** Choose the variable with the greatest lower bound. */
annotation largest_smallest;

/** Solve with \a b true. If that leaves no solution, print some of them that cannot all hold. */
annotation assume(array [int] of var bool: b);
