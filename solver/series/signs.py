"""The ways in which exports write a minus."""

import re

_DASH = "[-−–—‐‑‒﹣－]"
_FIGURES = r"(?:\d[\d.,\s'’]*\d|\d|[.,]\d+)"
_BEHIND = re.compile(rf"({_FIGURES}) ?(?:{_DASH}|cr\.?)( \D.*)?", re.IGNORECASE)
_BRACKETED = re.compile(rf"\( ?({_FIGURES}) ?([^\d()]*?) ?\) ?(\D*)")
_PLUS_BEHIND = re.compile(rf"({_FIGURES}) ?(?:\+|dr\.?)", re.IGNORECASE)
_MONEY_FIRST = re.compile(rf"({_DASH}|\()? ?([€$£]) ?({_DASH}|\()? ?({_FIGURES})(.*)")


def plainly_signed(text: str) -> str:
    """A number with its minus in front: `12,5-`, `(12,5)` and `12,5 CR` become `-12,5`. `12,-` is 12, and stays."""
    if text[-1:].isdecimal() and (text[0].isdecimal() or (text[0] == "-" and text[1].isdecimal())):
        return text
    text = " ".join(text.removeprefix("'").split())
    if money := _MONEY_FIRST.fullmatch(text):
        before, currency, after, figures, rest = money.groups("")
        text = f"{before}{after}{figures}{rest} {currency}"
    if found := _BEHIND.fullmatch(text) or _BRACKETED.fullmatch(text):
        return " ".join(f"-{' '.join(found.groups(''))}".split())
    return found[1] if (found := _PLUS_BEHIND.fullmatch(text)) else text.replace("‒", "-")


def is_marked(text: str) -> bool:
    """Whether a number is negative by brackets or letters, which some publishers use for other things."""
    return "(" in text[:3] or text.lower().rstrip(".").endswith("cr")
