"""Options and small habits that several commands share."""

import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields
from functools import reduce, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import click

from exgen.cli.language import remember_language, told
from exgen.dealing.selection import Selection, mixed
from exgen.document.blocks import Block
from exgen.document.messages import LANGUAGES
from exgen.document.style import ROW_ZERO
from exgen.generation.request import Request
from exgen.kinds import every_kind, is_kind, kind_names
from exgen.simplex.rules import Rule
from exgen.text import Inline, say

T = TypeVar("T")
Command = Callable[..., Any]

FILE = click.Path(path_type=Path)
QUIET_BELOW = 40

lang_option = click.option(
    "--lang",
    type=click.Choice(LANGUAGES),
    callback=remember_language,
    is_eager=True,
    help="Language of the text.  [default: it]",
)
bank_option = click.option(
    "--bank", type=FILE, help="The bank to look in.  [default: ./banks/, then the shipped banks]"
)
force_option = click.option("--force", is_flag=True, help="Overwrite a file that differs.")
style_option = click.option(
    "--style", metavar="S", help="row-zero (default), f-row, zj-cj, or a course's TOML file."
)
rule_option = click.option(
    "--rule", type=click.Choice([rule.value for rule in Rule]), help="The pivot rule.  [default: any]"
)
templates_option = click.option(
    "--templates", type=FILE, help="A folder of templates that replace the shipped ones."
)


@dataclass(frozen=True, slots=True)
class Select:
    """The options that say which exercises to make."""

    kinds: tuple[str, ...]
    properties: tuple[str, ...]
    rows: int | None
    cols: int | None
    pivots: int | None
    max_denominator: int | None
    style: str | None
    rule: str | None
    seed: str | None

    def selections(self, mix_by_default: bool = False) -> list[Selection]:
        from exgen.files.styles import find_style

        style = find_style(self.style) if self.style else ROW_ZERO
        denominator = Request().max_denominator if self.max_denominator is None else self.max_denominator
        request = Request(
            frozenset(self.properties),
            self.rows,
            self.cols,
            self.pivots,
            denominator,
            Rule(self.rule or "any"),
        )
        if (
            mix_by_default
            and not (self.kinds or self.properties)
            and (self.rows, self.cols, self.pivots) == (None,) * 3
        ):
            return mixed(request, style)
        return [Selection(kind, request, style) for kind in self.kinds or ("simplex",)]

    def chosen_seed(self) -> str:
        from exgen.generation.stream import fresh_seed

        if self.seed is not None:
            return self.seed
        seed = fresh_seed()
        tell(say("commands.seed", seed=seed))
        return seed


def known_kind(name: str) -> str:
    """An unknown name is wrong usage."""
    if not is_kind(name):
        raise click.BadParameter(
            told(say("commands.not-one-of", name=repr(name), choices=", ".join(kind_names())))
        )
    return name


def _known_property(name: str) -> str:
    def properties() -> Iterator[str]:
        for kind in every_kind():
            yield from (each for variant in (kind, *kind.variants.values()) for each in variant.properties)

    if name not in properties():
        known = dict.fromkeys(properties())
        raise click.BadParameter(told(say("commands.not-one-of", name=repr(name), choices=", ".join(known))))
    return name


def _names(known: Callable[[str], str]) -> Callable[[object, object, tuple[str, ...]], tuple[str, ...]]:
    """Accepts `a,b` for two options."""
    return lambda _, __, values: tuple(
        known(name.strip().lower()) for value in values for name in value.split(",")
    )


property_names = _names(_known_property)


class ListsCommand(click.Command):
    """Lets `--with a b` and `--kind a b` stand for the option given twice."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spread: list[str] = []
        for argument in args:
            continues = (
                len(spread) > 1 and spread[-2] in ("--with", "--kind") and not argument.startswith("-")
            )
            spread += [spread[-2], argument] if continues else [argument]
        return super().parse_args(ctx, spread)


def gathered_as(
    name: str, record: type, *options: Callable[[Command], Command]
) -> Callable[[Command], Command]:
    """Adds the options, and hands them to the command as one dataclass that has a field for each."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def gathered(**given: Any) -> Any:
            together = record(*[given.pop(field.name) for field in fields(record)])
            return command(**{name: together}, **given)

        return reduce(lambda decorated, option: option(decorated), reversed(options), cast(Command, gathered))

    return decorate


select_options = gathered_as(
    "select",
    Select,
    click.option(
        "--kind",
        "kinds",
        multiple=True,
        metavar="K",
        callback=_names(known_kind),
        help="A kind; several take turns. See `exgen list`.",
    ),
    click.option(
        "--with",
        "properties",
        multiple=True,
        metavar="PROPERTY",
        callback=property_names,
        help="A property that every exercise has.",
    ),
    click.option("--rows", type=int, help="Number of constraints."),
    click.option("--cols", type=int, help="Number of the problem's own variables."),
    click.option("--pivots", type=int, help="Iterations of the reference solution, over both phases."),
    click.option("--max-denominator", type=int, help="Largest denominator in any tableau.  [default: 6]"),
    style_option,
    rule_option,
    click.option("--seed", metavar="S", help="The same seed gives the same exercises."),
)


def tell(message: Inline) -> None:
    click.echo(told(message), err=True)


def show(blocks: Iterable[Block], lang: str) -> None:
    from exgen.render.terminal import terminal

    click.echo(terminal(blocks, lang, min(100, shutil.get_terminal_size((100, 24)).columns)))


def progress(items: Iterable[T], total: int, label: Inline) -> Iterator[T]:
    """A bar on a terminal, a line at each quarter in a log, and nothing for a short job."""
    if total >= QUIET_BELOW and sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import track

        yield from track(items, told(label), total, console=Console(stderr=True), transient=True)
        return
    for done, item in enumerate(items, 1):
        yield item
        if total >= QUIET_BELOW and done * 4 // total > (done - 1) * 4 // total:
            tell((label, f": {done}/{total}"))
