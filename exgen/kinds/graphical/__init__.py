"""The graphical method for a problem with two variables."""
