/* Found only through the RUNPATH of scoped.c, and only in its scope. */
int which_library(void) { return 2; }
int only_in_neighbour(void) { return 2; }
