{ go(A,B) : road(A,B) } 1 :- reach(A).  % one way out
end(T) :- reach(T), not road(T,_).
#defined road/2.
