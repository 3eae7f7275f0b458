"""A Gomory cut from the optimal tableau of the relaxation, and the dual simplex after it."""
