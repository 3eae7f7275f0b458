"""Marks a sequence of tableaux by following the student's own path."""
