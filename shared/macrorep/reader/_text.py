"""One spelling for characters that look alike or cannot be seen."""

import unicodedata

_DIRECTION_MARKS = "\u200e\u200f\u061c\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
# A zero-width space, two joiners, a byte-order mark and a soft hyphen.
_INVISIBLE = "\u200b\u200d\u2060\ufeff\u00ad"
_TATWEEL = "\u0640"  # it only stretches a word
_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2212\ufe63\uff0d"
_ZEROS = (0x06F0, 0x0660, 0xFF10)  # of the Persian, the Arabic and the full-width digits
_ARABIC_TO_PERSIAN = {"ي": "ی", "ى": "ی", "ك": "ک"}
_HALF_SPACE = "\u200c"  # part of Persian spelling, but only inside a word


def _replacements() -> dict[str, str]:
    replacements = dict.fromkeys(_DIRECTION_MARKS + _INVISIBLE + _TATWEEL, "")
    replacements |= dict.fromkeys(_DASHES, "-")
    replacements |= _ARABIC_TO_PERSIAN
    for zero in _ZEROS:
        for digit in range(10):
            replacements[chr(zero + digit)] = str(digit)
    return replacements


_SPELLING = str.maketrans(_replacements())


def tidy(text: str) -> str:
    """The text with ASCII digits and minus, Persian letters, single spaces and nothing unseen."""
    # NFC, not NFKC: a footnote's superscript must not become a digit of the number before it.
    text = unicodedata.normalize("NFC", text.translate(_SPELLING))
    return " ".join(text.split()).strip(_HALF_SPACE + " ")
