% Each job visits the machines 1, 2, ... in turn, and takes(Job, Machine, Time)
% there. All machines serve the jobs in the same order. Finish as early as possible.

job(J) :- takes(J,_,_).
horizon(H) :- H = #sum { T,J,M : takes(J,M,T) }.

&dom { 0..H-T } = start(J,M) :- takes(J,M,T), horizon(H).
&dom { 0..H } = makespan :- horizon(H).

{ before(J,K) } :- job(J), job(K), J < K.
before(K,J) :- job(J), job(K), J < K, not before(J,K).

&sum { start(J,M) + T } <= start(J,M+1) :- takes(J,M,T), takes(J,M+1,_).
&sum { start(J,M) + T } <= start(K,M) :- takes(J,M,T), before(J,K).
&sum { start(J,M) + T } <= makespan :- takes(J,M,T), not takes(J,M+1,_).
&minimize { makespan }.

#show before/2.
&show { makespan }.
