% Which towns can be reached from home?
link(home,ash,car). link(ash,elm,car).
reach(home).
reach(Y) :- reach(X), link(X,Y,car).
#show link/3.
