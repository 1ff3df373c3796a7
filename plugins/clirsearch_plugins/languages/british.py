"""British and American spellings of one word, by rules that the word list confirms."""

import re
from collections.abc import Callable, Iterator

from clirsearch.plugin import Listing

_RAREST_SHARE = 0.01  # of the word's frequency: a rarer spelling is archaic, or a slip
_SYLLABLE = "[aeiouy][a-z]*"  # so that "four", "prise" and "filled" are too short for a rule
_AFTER_OUR = "(?:s|ed|ings?|ful|fully|less|abl[ey]|ites?|itism|hoods?|al|ally|ers?|ists?|l?y|ies)?$"
_AFTER_ISE = "(?:e[sdr]?|ers|ing|abl[ey]|ations?|ational)$"
_AFTER_L = "(?:ed|ings?|[eo]rs?|ous|ously|ists?)$"
_ENDINGS: list[str] = []  # of all the rules


def _rule(
    before: str, british: str, american: str, after: str
) -> list[tuple[re.Pattern[str], str]]:
    _ENDINGS.extend(f"{old}(?={after})" for old in (british, american))
    return [
        (re.compile(f"({before}){old}(?={after})"), rf"\g<1>{new}")
        for old, new in ((british, american), (american, british))
    ]


def _pairs(text: str) -> list[tuple[str, str]]:
    return [(one, other) for one, _, other in (each.partition("/") for each in text.split())]


# Unrelated words fit these too, so both spellings must be dictionary words.
_LOOSE_RULES = [
    *_rule(f"{_SYLLABLE}[bcdgilmnprv]", "our", "or", _AFTER_OUR),
    *_rule(f"{_SYLLABLE}(?:[bgt]|ch)", "re", "er", "s?$"),
    *_rule(f"{_SYLLABLE}[bt]", "r", "er", "(?:ed|ing)$"),
    *_rule(f"{_SYLLABLE}[aeiou]", "ll", "l", _AFTER_L),
]
_SURE_RULES = [
    *_rule(f"{_SYLLABLE}[a-z]", "is", "iz", _AFTER_ISE),
    *_rule(f"{_SYLLABLE}l", "ys", "yz", _AFTER_ISE),
    *_rule("[a-z]{2}[aeio][lg]", "ogue", "og", "s?$"),
    *_rule("[a-z]{2}[aeio]l", "ogu", "og", "(?:ed|ing|ers?)$"),
    *_rule("def|off|lic|pret", "enc", "ens", "(?:e[sd]?|ing|eless|em[ae]n)$"),
]
_OUR_BEFORE_ISE = _rule(_SYLLABLE, "our", "or", "i[sz]")
# Greek and Latin roots, and irregular stems. They may stand anywhere in a word.
_STEMS = _pairs("""
    aemi/emi haem/hem paed/ped aesth/esth archaeo/archeo palaeo/paleo gynaec/gynec faec/fec
    caes/ces aetio/etio aeval/eval oestr/estr oesoph/esoph oedem/edem foet/fet rrhoea/rrhea
    pnoea/pnea coeliac/celiac homoeo/homeo manoeuvre/maneuver manoeuvr/maneuver
    centre/center fibre/fiber grey/gray aluminium/aluminum mould/mold moult/molt plough/plow
    sceptic/skeptic pyjama/pajama jewellery/jewelry moustache/mustache aeroplane/airplane
    sulph/sulf practis/practic dgement/dgment ageing/aging artefact/artifact yoghurt/yogurt
    doughnut/donut specialit/specialt enrol/enroll fulfil/fulfill instalment/installment
    skilful/skillful wilful/willful distil/distill instil/instill woollen/woolen omelette/omelet
""")
_STEM_RULES = [(old, new) for pair in _STEMS for old, new in (pair, pair[::-1])]
_ANY_STEM = re.compile("|".join(old for old, _ in _STEM_RULES))
_ANY_ENDING = re.compile("|".join(_ENDINGS))
# One way only: the American spelling is mostly another word, which needs no second term.
_WHOLE_WORDS = dict(
    _pairs("tyre/tire cheque/check kerb/curb programme/program gramme/gram cosy/cozy axe/ax")
)
# The rules would pair these with another word, or with another name.
_LOOKALIKES = re.compile(r"(?:timbre|entre|amour|caesar|aemili\w+|greyson|haem)s?")


def other_spellings(word: str, listing: Callable[[str], Listing]) -> list[str]:
    """`word`, in lower case, as it is spelled on the other side of the Atlantic."""
    singular = word.removesuffix("s")
    if singular in _WHOLE_WORDS:
        return [_WHOLE_WORDS[singular] + word[len(singular) :]]
    if not (_ANY_ENDING.search(word) or _ANY_STEM.search(word)):
        return []
    found = list(_applied(_SURE_RULES, word))
    if _ANY_STEM.search(word):
        found += [word.replace(old, new) for old, new in _STEM_RULES if old in word]
    # "colourise" differs from "colorize" twice.
    found += [both for each in found for both in _applied(_OUR_BEFORE_ISE, each)]
    found += [
        other
        for other in _applied(_LOOSE_RULES, word)
        if listing(word).lemmas and listing(other).lemmas
    ]
    return [
        other
        for other in dict.fromkeys(found)
        if listing(other).frequency > listing(word).frequency * _RAREST_SHARE
        and not (_LOOKALIKES.fullmatch(word) or _LOOKALIKES.fullmatch(other))
    ]


def _applied(rules: list[tuple[re.Pattern[str], str]], word: str) -> Iterator[str]:
    return (pattern.sub(new, word, 1) for pattern, new in rules if pattern.search(word))
