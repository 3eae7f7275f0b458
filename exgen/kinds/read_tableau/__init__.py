"""Questions on one given tableau, to be answered without pivoting."""
