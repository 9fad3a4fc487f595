% Incremental queens, after the paper's Q3: step n only keeps the new queen from
% attacking the earlier ones.
#include <incmode>.
#const imax = 10.
#const istop = "UNKNOWN".
#show.

#program step(n).

column(n).

% A row has no domain: only the current query bounds it from above.
&sum { row(n) } >= 1.
&sum { row(C) } <= n :- column(C), query(n).

&sum { row(n) - row(C) } != D * (n - C) :- column(C), C < n, D = -1..1.
