"""Work on a whole class: its exam papers, and marking what it hands in."""
