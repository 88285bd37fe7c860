"""The ways money is written in a unit."""

from solver.text.names import fold

# Round figures, used only to warn of a price that is orders of magnitude off. Nothing is converted with them.
ROUGHLY_PER_EURO = {
    "EUR": 1, "USD": 1, "GBP": 1, "CHF": 1, "CAD": 1.5, "AUD": 1.5, "SEK": 10, "NOK": 10, "DKK": 7.5, "ISK": 150,
    "PLN": 4, "CZK": 25, "HUF": 400, "RON": 5, "BGN": 2, "UAH": 45, "CNY": 8, "JPY": 160, "KRW": 1500,
}  # fmt: skip

_CROWNS = ("SEK", "NOK", "DKK", "ISK", "KR")
_DOLLARS = ("USD", "CAD", "AUD", "$")
_WORDS: dict[str, tuple[float, tuple[str, ...]]] = {
    word: (size, codes)
    for words, size, codes in (
        ("kr kronor kroner krona", 1, _CROWNS),
        ("öre øre ore", 0.01, _CROWNS),
        ("€ euro euros", 1, ("EUR",)),
        ("ct cent cents c snt ¢", 0.01, ("EUR", *_DOLLARS)),
        ("eurocent €ct €cent c€ ct€", 0.01, ("EUR",)),
        ("$", 1, _DOLLARS),
        ("£", 1, ("GBP",)),
        ("p pence", 0.01, ("GBP",)),
        ("zł", 1, ("PLN",)),
        ("kč", 1, ("CZK",)),
        ("rp", 0.01, ("CHF",)),
    )
    for word in words.split()
}
_WORDS.update({code.lower(): (1, (code,)) for code in ROUGHLY_PER_EURO})
_MULTIPLES = {"": 1.0, "k": 1e3, "t": 1e3, "m": 1e6, "mn": 1e6, "mio": 1e6, "mill": 1e6, "md": 1e9, "mrd": 1e9}


def currency_code(name: str) -> str:
    """A currency's code: `€` and `euro` give EUR. A name that we do not know is its own code."""
    size, codes = _WORDS.get(fold(name).rstrip("."), (0, ()))
    return codes[0] if size == 1 and len(codes) == 1 else fold(name).rstrip(".").upper()


def money(word: str, currency: str) -> tuple[float, bool] | None:
    """Read a word such as `kEUR` or `öre`: its size in whole units, and whether it is the study's currency.

    None if the word is not money.
    """
    code = currency_code(currency)
    word = word.replace(".", "")
    for prefix, multiple in _MULTIPLES.items():
        rest = word.removeprefix(prefix)
        if not word.startswith(prefix) or not rest:
            continue
        if rest in ("¤", "currency", code.lower()):
            return multiple, True
        if rest in _WORDS and (not prefix or _WORDS[rest][0] == 1):
            size, codes = _WORDS[rest]
            loosely = code in ("KR", "$") and codes[0] in _WORDS[code.lower()][1]
            return multiple * size, not code or code in codes or loosely
    return None
