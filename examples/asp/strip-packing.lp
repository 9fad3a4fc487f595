% Pack rectangles rectangle(Name, Width, Height) into a strip of a given width,
% as low as possible. The paper's instance is in strip-packing-instance.lp.

size(R,x,W) :- rectangle(R,W,_).
size(R,y,H) :- rectangle(R,_,H).
ceiling(C) :- C = #sum { H,R : size(R,y,H) }.

% at(R,x) and at(R,y) are the lower left corner.
&dom { 0..S-W } = at(R,x) :- size(R,x,W), width(S).
&dom { 0..C-H } = at(R,y) :- size(R,y,H), ceiling(C).
&dom { 0..C } = height :- ceiling(C).

% Of any two rectangles, one ends before the other starts, on some axis.
axis(x;y).
1 { before(R,Q,A) : axis(A); before(Q,R,A) : axis(A) } :- rectangle(R,_,_), rectangle(Q,_,_), R < Q.
&sum { at(R,A) + L } <= at(Q,A) :- before(R,Q,A), size(R,A,L).

&sum { at(R,y) + H } <= height :- size(R,y,H).
&minimize { height }.

#show.
