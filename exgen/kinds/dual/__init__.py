"""Writing the dual of a linear program; also the pieces that the other duality kinds share."""
