"""Any Form as HTML inputs. A repeated group is a template, which the page's script copies."""

from dataclasses import dataclass, field

from exgen.document.forms import Entry, Field, Form, Group, Option, Repeat, Slot
from exgen.document.plain import plain_text
from exgen.render.html import Html, escaped, rules_style
from exgen.text import Inline, joined, say

# The script puts each step's index and number in place of these.
INDEX = "__INDEX__"
NUMBER = "__NUMBER__"


@dataclass(slots=True)
class Editor:
    lang: str
    _lists: dict[tuple[str, ...], str] = field(default_factory=dict)

    def html(self, form: Form) -> str:
        parts = [self._repeat(part) if isinstance(part, Repeat) else self._group(part) for part in form.parts]
        lists = (
            (
                f'<datalist id="{name}">'
                f'{"".join(f"""<option value="{each}"></option>""" for each in names)}</datalist>'
            )
            for names, name in self._lists.items()
        )
        return "\n".join([*parts, *lists])

    def _text(self, text: Inline) -> str:
        return Html(self.lang).inline(text)

    def _attribute(self, text: Inline) -> str:
        return escaped(plain_text(text, self.lang))

    def _button(self, action: str) -> str:
        return (
            '<button type="button" class="quiet" '
            f'data-action="{action}">{self._text(say(f"web.editor.{action}"))}</button>'
        )

    def _repeat(self, repeat: Repeat) -> str:
        step = Group(
            joined((repeat.prefix, say(repeat.label, number=NUMBER))),
            tuple(repeat.fields(f"{repeat.path}.{INDEX}")),
        )
        has_pivots = any(slot.pivot for each in step.fields for slot in each.slots)
        tools = f'<div class="tools">{self._button("pivot") * has_pivots}{self._button("remove")}</div>'
        return (
            f'<div class="repeat" data-path="{repeat.path}">'
            f"<template>{self._group(step, f'{repeat.path}.{INDEX}', tools)}</template>"
            f'<div class="steps"></div>{self._button("add")}</div>'
        )

    def _group(self, group: Group, path: str = "", tools: str = "") -> str:
        fields = "".join(map(self._field, group.fields))
        return (
            f'<fieldset class="group" data-step="{path}"><legend>{self._text(group.label)}'
            f'</legend><div class="fields">{fields}</div>{tools}</fieldset>'
        )

    def _field(self, each: Field) -> str:
        hint = f'<p class="hint">{self._text(each.hint)}</p>' if each.hint else ""
        caption = f'<span class="caption">{self._text(each.label)}</span>'
        if len(each.cells) == 1 and len(each.cells[0]) == 1 and each.slots:
            slot = each.slots[0]
            return (
                f'<div class="field single {slot.entry}"><label>{caption}{self._slot(slot)}'
                f"</label>{hint}</div>"
            )
        rows = "".join(
            "<tr>"
            + "".join(
                f'<td style="{rules_style(i, j, each.row_rules, each.column_rules)}">{self._cell(cell)}</td>'
                for j, cell in enumerate(row)
            )
            + "</tr>"
            for i, row in enumerate(each.cells)
        )
        # Each input carries its own full label, so the table is only layout.
        return (
            '<div class="field grid" role="group" '
            f'aria-label="{self._attribute(each.label)}">{caption}<div class="wide"><table '
            f'role="presentation">{rows}</table></div>{hint}</div>'
        )

    def _cell(self, cell: Slot | Inline) -> str:
        return self._slot(cell) if isinstance(cell, Slot) else self._text(cell)

    def _slot(self, slot: Slot) -> str:
        common = f'name="{slot.path}" class="{slot.entry}" aria-label="{self._attribute(slot.label)}"'
        if slot.entry is Entry.CHOICE:
            choices = (
                f'<option value="{escaped(option.value)}">{self._attribute(option.label)}</option>'
                for option in slot.options
            )
            return f'<select {common}><option value=""></option>{"".join(choices)}</select>'
        if slot.entry is Entry.VARIABLE:
            common += f' list="{self._list_of(slot.options)}"'
        if pivot := slot.pivot:
            parts = " ".join((pivot.enter, self._as_typed(pivot.column), pivot.leave, pivot.row_label))
            common += f' data-pivot="{parts}"'
        return f'<input {common} maxlength="300" autocomplete="off" autocapitalize="off" spellcheck="false">'

    def _as_typed(self, name: Inline) -> str:
        return self._attribute(name).replace("⁺", "+").replace("⁻", "-")

    def _list_of(self, options: tuple[Option, ...]) -> str:
        names = tuple(self._as_typed(option.label) for option in options)
        return self._lists.setdefault(names, f"names-{len(self._lists)}")
