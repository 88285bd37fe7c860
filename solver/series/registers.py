"""A meter's registers, such as day and night, which between them count one flow."""

import re
from collections.abc import Iterable

_REGISTER = re.compile(
    r"\b(day|night|dag|na(?:cht|tt?)|tag|jour|nuit|päivä|yö|(?:on|off)?[ -]?peak|high|low|hög|låg|[hn]t|h[pc]|t[123]"
    r"|(?:hoch|nieder)tarif|tariff? ?[123]|dal|piek|normaal)\b",
    re.IGNORECASE,
)


def without_register(name: str) -> str:
    """A name without its register: `Offtake Night` gives `Offtake`."""
    return " ".join(_REGISTER.sub("", name.replace("_", " ")).split()).strip(" -,:")


def are_registers(names: Iterable[str]) -> bool:
    """Whether these differ, and only in the register that they name."""
    different = set(names)
    return len(different) > 1 and len(set(map(without_register, different))) == 1
