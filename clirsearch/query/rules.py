"""What the user has decided, which holds under every strategy: overrides and glossary rules."""

from collections.abc import Mapping, Sequence

from clirsearch.kinds.stages import Pruner
from clirsearch.query.context import Context
from clirsearch.values import AS_TYPED, Candidate, Word

OVERRIDE = "override"
_GLOSSARY_LEAD = 2.0  # a glossary's candidate weighs at least this many times any other


def apply_rules(
    words: Sequence[Word], context: Context, overrides: Mapping[str, str]
) -> list[Word]:
    ruled = [(word, _fixed(word, context, overrides)) for word in words]
    settled = [fixed for _, fixed in ruled if fixed and not fixed.is_part]
    return [
        fixed or _without_blocked(word, context)
        for word, fixed in ruled
        # The pieces of a settled word would bring the other senses back in.
        if not (word.is_part and any(word.overlaps(other) for other in settled))
    ]


def outrank(word: Word, pruner: Pruner) -> Word:
    """Prune so that a glossary's candidate, if there is one, is the choice."""
    best = max((c.weight for c in word.candidates if c.preferred), default=None)
    if best is None:
        return pruner.prune(word)
    rival = max((c.weight for c in word.candidates if not c.preferred), default=0.0)
    scale = min(1.0, best / (rival * _GLOSSARY_LEAD)) if rival else 1.0
    scaled = [c if c.preferred else c.weighted(c.weight * scale) for c in word.candidates]
    word = word.replace(candidates=tuple(sorted(scaled, key=lambda c: -c.weight)))
    pruned = pruner.prune(word)
    if not pruned.candidates[0].preferred:
        pruned = pruner.prune(word.keeping((c for c in word.candidates if c.preferred), ""))
    return pruned.replace(reason=f"the glossary outranks the dictionaries; {pruned.reason}")


def is_fixed(word: Word, context: Context, overrides: Mapping[str, str]) -> bool:
    """Whether an override, a pin or `keep` leaves no room for other candidates."""
    return _fixed(word, context, overrides) is not None


def _fixed(word: Word, context: Context, overrides: Mapping[str, str]) -> Word | None:
    """The word with the only candidates that the user allows, if the user has said."""
    chosen = overrides.get(word.source)
    if chosen and (word.language != context.target.name or len(word.candidates) > 1):
        if chosen == word.source or _is_for_target(chosen, word, context):
            return word.keeping([Candidate(chosen, 1.0, OVERRIDE)], "chosen by the caller")
        if word.languages.get(context.target.name):
            return word.keeping([Candidate(word.source, 1.0, AS_TYPED)], "chosen by the caller")
    for language, _ in context.foreign_readings(word):
        rules = context.lexicon.rules(word.source, language, context.target.name)
        if kept := [rule for rule in rules if rule.rule == "keep"]:
            return word.keeping([Candidate(word.source, 1.0, kept[0].origin)], "kept as typed")
        if pins := [Candidate(r.text, 1.0, r.origin) for r in rules if r.rule == "pin"]:
            return word.keeping(pins, "pinned by the glossary")
    return None


def _is_for_target(chosen: str, word: Word, context: Context) -> bool:
    """A doubtful word is translated both ways, and an override speaks of only one."""
    if any(candidate.text == chosen for candidate in word.candidates):
        return True
    return word.language != context.target.name and (
        len(context.languages) == 2 or context.target.writes(chosen)
    )


def blocked_terms(word: Word, context: Context) -> set[tuple[str, ...]]:
    """The terms of each translation that a glossary forbids."""
    return {
        context.target.terms_of(rule.text)
        for language, _ in context.foreign_readings(word)
        for rule in context.lexicon.rules(word.source, language, context.target.name)
        if rule.rule == "block"
    }


def _without_blocked(word: Word, context: Context) -> Word:
    terms_of = context.target.terms_of
    if not (blocked := blocked_terms(word, context)):
        return word
    allowed = tuple(c for c in word.candidates if terms_of(c.text) not in blocked)
    return word.replace(candidates=allowed or (Candidate(word.source, 1.0, AS_TYPED),))
