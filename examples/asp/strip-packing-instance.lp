width(6).
rectangle(a,5,2).
rectangle(b,2,3).
rectangle(c,2,2).
