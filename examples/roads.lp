% Which towns can be reached from home?
road(home,ash). road(ash,elm).
reach(home).
reach(Y) :- reach(X), road(X,Y).
#show road/2.
