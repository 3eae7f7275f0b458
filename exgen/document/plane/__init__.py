"""The figure of a problem with two variables."""

from exgen.document.plane.figure import region_figure, vertex_names

__all__ = ["region_figure", "vertex_names"]
