"""What is left of a word without the differences that Latin-script languages make by rule."""

import re

_STEM_LETTERS = 5  # never taken for an ending
_SAME_SOUND = {
    **{"sch": "sh", "ph": "f", "th": "t", "ch": "k", "ck": "k", "c": "k", "z": "k", "q": "k"},
    **{"y": "i", "j": "i", "w": "v", "ae": "e", "oe": "e", "ue": "u", "ou": "u", "x": "ks"},
}
_SOUND = re.compile("|".join(_SAME_SOUND))
_DOUBLED = re.compile(r"(.)\1")
_ENDING = re.compile("(?:is[hk]|ikal|ik|ier|i[sk]|at)?(?:e[nrsm]?|[sd]|t|te|ten)?$")


def sounds(words: list[str]) -> list[str]:
    """Indexes store these, so a change of the rules is a change of format."""
    text = _SOUND.sub(lambda found: _SAME_SOUND[found[0]], "\n".join(words))
    lines = _DOUBLED.sub(lambda found: found[1], text).split("\n") if words else []
    return [
        line[: end.start()] if (end := _ENDING.search(line, _STEM_LETTERS)) else line
        for line in lines
    ]
