"""The variant that asks which of some vectors are basic feasible solutions, and why."""
