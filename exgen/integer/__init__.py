"""Integer programs, on the one simplex: the branch-and-bound tree, and cuts."""
