"""The variant in which a datum changes, and the student pivots on from the optimal tableau."""
