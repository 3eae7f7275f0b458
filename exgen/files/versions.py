"""Every stored format carries a version, so that an older exgen refuses what it would misread."""

from exgen.errors import InputError
from exgen.lp.numbers import shorten


def check_format(found: object, newest: int) -> None:
    if str(found) not in map(str, range(1, newest + 1)):
        raise InputError(
            f"format: version {shorten(str(found))} is unknown to this exgen, which reads up to {newest}: upgrade it"
        )
