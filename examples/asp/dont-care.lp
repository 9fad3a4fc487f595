% The program of the paper's Table 2: x is above 7 whenever a holds, and free
% otherwise. That makes 3 + 10 constraint stable models.
&dom { 1..10 } = x.

{ a }.
:- a, not &sum { x } > 7.
