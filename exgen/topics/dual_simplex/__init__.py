"""The dual simplex on tableaux, for the kinds that run it: its start, its first tableau and its telling."""
