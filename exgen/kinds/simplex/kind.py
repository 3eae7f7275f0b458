"""The simplex on tableaux, in one or two phases."""

from collections.abc import Mapping
from typing import ClassVar

from exgen.kind import Kind
from exgen.kinds.simplex.big_m import BIG_M_PROPERTY, BigMSimplex
from exgen.topics.tableau_kind import TableauKind


class Simplex(TableauKind):
    name = "simplex"
    properties = (*TableauKind.properties, BIG_M_PROPERTY)
    variants: ClassVar[Mapping[str, Kind]] = {BIG_M_PROPERTY: BigMSimplex()}


KIND = Simplex()
