% Incremental queens, after the paper's Q1: step n adds constraints over all n
% queens, and those of the earlier steps stay.
#include <incmode>.
#const imax = 10.
#const istop = "UNKNOWN".
#show.

#program step(n).

column(n).

% A row has no domain: only the current query bounds it from above.
&sum { row(n) } >= 1.
&sum { row(C) } <= n :- column(C), query(n).

&distinct { row(C) : column(C) }.
&distinct { row(C) + C : column(C) }.
&distinct { row(C) - C : column(C) }.
