"""One spelling for characters that look alike or cannot be seen."""

import unicodedata

_INVISIBLE = "\u200b\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069"
_SPELLING = str.maketrans(
    {
        **dict.fromkeys(_INVISIBLE + "\u061c\ufeff\u00ad\u0640"),
        **{chr(0x06F0 + digit): str(digit) for digit in range(10)},
        **{chr(0x0660 + digit): str(digit) for digit in range(10)},
        **{chr(0xFF10 + digit): str(digit) for digit in range(10)},
        **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63\uff0d", "-"),
        "ي": "ی",
        "ى": "ی",
        "ك": "ک",
    }
)


def tidy(text: str) -> str:
    """ASCII digits and minus, Persian letters, single spaces and no direction marks."""
    # NFC, not NFKC: a footnote's superscript must not become a digit of the number before it.
    text = unicodedata.normalize("NFC", text.translate(_SPELLING))
    return " ".join(text.split()).strip("\u200c ")
