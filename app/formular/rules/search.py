"""Comparing stamped numbers the way people read them."""

_LATIN_TWINS = str.maketrans("авеёкмнорстух", "abeekmhopctyx")


def fold(text: str) -> str:
    """Blind to case, punctuation, spaces, ё, and letters that look alike in Latin and Cyrillic."""
    return "".join(filter(str.isalnum, text.casefold().translate(_LATIN_TWINS)))
