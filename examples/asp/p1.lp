% The paper's program P1. It has 20 constraint stable models: a or b, with each
% value of x. Six of them have c.
&dom { 1..10 } = x.

a :- not b.
b :- not a.
c :- a, &sum { x } < 7.
