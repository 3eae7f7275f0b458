"""The lines of a typed problem that are mere words. Those that may say something of the model are not."""

import re
from itertools import zip_longest

from exgen.errors import InputError
from exgen.syntax.numbers import quoted
from exgen.syntax.problems.integrality import is_filler
from exgen.syntax.problems.labels import Labels
from exgen.syntax.problems.tokens import Is, Tokens, begins, has, has_inequality, speaks_of_integers, text_of
from exgen.text import say

_RESTRICTIONS = (Is.INTEGER, Is.FREE, Is.NONPOSITIVE, Is.INTERVAL)
_RESTRICTING = re.compile(
    r"negativ\w+|segno|sign|real[ei]?|minor[ei]|maggior[ei]|ugual[ei]|almeno|superar?e?|supera|doppio|metà"
    r"|zero|null[ao]|altrimenti|less|greater|least|most|exceeds?|equals?|twice|half|otherwise"
)
"""Said of a variable, these words may limit it."""
_DECLARATIONS = ("var", "param", "set", "let", "sec", "sin", "gin", "@")
"""The words that begin a declaration in some solver's language."""
_NUMBERED = re.compile(r"(?i)(?:esercizio|exercise|problema?) \d")
_TASK = re.compile(
    r"(?i)(?:si )?(?:risolv|determin|trov|calcol|scriv|disegn|rappresent|solve|find|write|draw)\w* [^\W\d]"
)
_SOLUTION = re.compile(
    r"(?i)\W*(?:soluzion|solution|risultat|result|rispost|answer|punto|point|vertice|ottim[oa]|optim|starting)"
    r"[\w ]*:"
)


def is_legend(tokens: Tokens, labels: Labels) -> bool:
    """As `x1 = numero di tavoli`."""
    if begins(tokens, Is.SUBJECT_TO) or text_of(tokens[:1]).lower() in ("-", "*", "•", "sia", "let"):
        tokens = tokens[1:]
    if not labels.has_variable(tokens[:1]) or text_of(tokens[1:2]) not in ("=", ":", "→"):
        return False
    meaning = tokens[2:]
    is_formula = begins(meaning, Is.NUMBER, Is.SIGN, Is.SENSE) or "+" in text_of(meaning)
    may_be_misspelt = len(meaning) == 1 and len(tokens[0].text) > 2 and tokens[0].text.isalpha()
    if is_formula or may_be_misspelt or has_inequality(meaning) or _may_restrict(meaning):
        return False
    return any(word.isalpha() for word in _words(meaning[:5], labels)) and not _names_another(tokens, labels)


def _names_another(legend: Tokens, labels: Labels) -> bool:
    """As `x1 = doppio di x2` does. Short words and the nouns that name variables belong in any sentence."""
    others = (token for token, after in zip_longest(legend[1:], legend[2:]) if not after or after.text != "=")
    return labels.has_variable([token for token in others if not token.text.isalpha()])


def is_title(tokens: Tokens, labels: Labels) -> bool:
    """Of a line above the objective."""
    names_variables, words = labels.has_variable(tokens), _words(tokens, labels)
    _refuse_declaration(tokens, labels)
    if has_inequality(tokens) or "∈" in text_of(tokens):
        return False
    tokens = _without_integer_topic(tokens, labels)
    if (names_variables or has(tokens, Is.EVERY) or not words) and _may_restrict(tokens):
        return False
    if has(tokens[:-1], Is.SENSE) and has(tokens, Is.NUMBER, Is.SIGN, Is.RELATION):
        opens_a_formula = begins(tokens, Is.SENSE) and not tokens[1].is_word
        return len(words) > 1 and not (names_variables or opens_a_formula)
    is_formula = has(tokens, Is.SENSE) and has(tokens, Is.ARROW, Is.RELATION)
    is_term = names_variables or (begins(tokens, Is.SIGN) and has(tokens, Is.NUMBER))
    is_numbered = bool(_NUMBERED.match(text_of(tokens[:3]))) and not has(tokens[3:], Is.SIGN, Is.NUMBER)
    return not is_formula and (len(words) > 1 or is_numbered or not is_term)


def is_task(tokens: Tokens, labels: Labels) -> bool:
    """As `Risolvere con il simplesso`, below the problem."""
    tokens = _without_integer_topic(tokens, labels)
    if _SOLUTION.match(text_of(tokens[:8])) and not has_inequality(tokens):
        raise InputError(say("typed-problem.a-solution"))
    says_something = (
        has(tokens, Is.RELATION, Is.SENSE) or labels.has_variable(tokens) or _may_restrict(tokens)
    )
    return bool(_TASK.match(text_of(tokens[:4]))) and not says_something


def _without_integer_topic(tokens: Tokens, labels: Labels) -> Tokens:
    """`Problema a variabili intere` limits no variable by itself; `expects_integers` sees to it."""
    is_prose = any(token.kind is Is.NAME and len(token.text) > 2 and not is_filler(token) for token in tokens)
    says_which = labels.has_variable(tokens) or re.search(r"(?i)\b(?:tutte|all)\b", text_of(tokens))
    return (
        [token for token in tokens if token.kind is not Is.INTEGER] if is_prose and not says_which else tokens
    )


def expects_integers(tokens: Tokens, labels: Labels, *, is_prose: bool) -> bool:
    """Whether a title, a task or a label calls the problem integer. `ore intere:` on a row does not."""
    text, rest = text_of(tokens), () if is_prose else labels.after_label(tokens)
    if re.search("(?i)rilassa|relax", text):
        return False
    is_row = (
        has(rest, Is.RELATION) and not has(rest, Is.SENSE) and (has(rest, Is.SIGN) or rest[-1].text != "0")
    )
    about = [token for token in tokens[: len(tokens) - len(rest)] if not labels.is_variable(token)]
    asks_for_a_method = _TASK.match(text) and re.search("(?i)branch|gomory", text)
    return bool(asks_for_a_method) or speaks_of_integers(about, by_name_only=is_row)


def _refuse_declaration(tokens: Tokens, labels: Labels) -> None:
    is_terse = len(tokens) < 4 and labels.has_variable(tokens)
    if tokens[0].word in _DECLARATIONS and (tokens[-1].text == ";" or is_terse):
        raise InputError(say("typed-problem.declaration", word=quoted(tokens[0].text)))


def _may_restrict(tokens: Tokens) -> bool:
    is_limit = any(token.word in ("massimo", "minimo") for token in tokens) and has(tokens, Is.NUMBER)
    return is_limit or has(tokens, *_RESTRICTIONS) or any(_RESTRICTING.fullmatch(t.word) for t in tokens)


def _words(tokens: Tokens, labels: Labels) -> list[str]:
    names = (token for token in tokens if token.kind is Is.NAME and not labels.is_variable(token))
    return [token.text for token in names if len(token.text) > 2]
