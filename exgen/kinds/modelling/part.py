"""A story as the first of several parts: the later ones are about its model."""

from exgen.role import Result, Role


class StoryRole(Role):
    finds = (Result.MODEL,)
    prints = takes = ()
    precedence = 5
