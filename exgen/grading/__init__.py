"""Marking: follow-through, diagnosis, marks and the report."""
