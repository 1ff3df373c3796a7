import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from clirsearch.plugin import Candidate, Context, Generator, Word, option, weights
from clirsearch_plugins.generators.dictionary import candidates, look_up, translated
from clirsearch_plugins.generators.spans import is_content_word, is_known, replaced, spanning

_DERIVED_FROM = 3  # a word's best candidates; forms of the rest are mostly noise
_ROOT_LETTERS = 4  # of a word, which its relatives share
_SUPERLATIVE_MARKERS = ("最", "最も")
_MAX_LEMMAS = 2  # later ones are far-fetched readings of the form
_MAX_RELATED_SENSES = 12  # a short stem has many, and they thin each other's weight
_MAX_GUESSED_SENSES = 6  # of each form that an unknown word may come from
_PLAIN_BESIDE_SUPERLATIVE = 0.3  # higher is safer where the word is no adjective
_PARTICLE_REACH = 15  # words back to the verb; further finds longer clauses, and wrong verbs
_SEPARABLE_VERB_WEIGHT = 3  # against 1 for the verb without its particle


class Forms(Generator):
    """Inflected and derived forms on both sides, separable verbs and Chinese superlatives."""

    name = "forms"
    related: float = option(
        weights.FORMS_RELATED, "weight of headwords with the same stem", minimum=0
    )
    derived: float = option(
        weights.FORMS_DERIVED, "weight of the translations' derived forms", minimum=0
    )

    def generate(self, words: Sequence[Word], context: Context) -> list[Word]:
        words = _with_separable_verbs(_with_superlatives(words, context), context)
        return [
            word.adding(self._derived(word, context)) for word in super().generate(words, context)
        ]

    def propose(self, word: Word, language: str, context: Context) -> Iterator[Candidate]:
        source, lexicon, target = context.languages[language], context.lexicon, context.target.name
        if source.is_stopword(word.source) or not source.spaced:
            return
        # A lexicon with a model has weighed the lemmas already, and its weights sum to less than 1.
        if math.isclose(sum(s.weight for s in lexicon.lookup(word.source, language, target)), 1):
            for lemma in source.lemmas(word.source)[:_MAX_LEMMAS]:
                yield from candidates(lexicon.lookup(lemma, language, target), weights.FORMS_LEMMA)
        related = lexicon.related(word.source, language, target)[:_MAX_RELATED_SENSES]
        yield from candidates((s for s in related if not s.from_glossary), self.related)
        # "Victorian" is in no dictionary, but "Victoria" is.
        if not (is_known(word) or related) and language in context.statistics:
            for form in (word.source.removesuffix("s"), *source.derivations(word.source)):
                yield from candidates(
                    look_up(form, language, context)[:_MAX_GUESSED_SENSES], self.related
                )

    def _derived(self, word: Word, context: Context) -> Iterator[Candidate]:
        if not self.derived or not is_content_word(word, context):
            return
        for candidate in sorted(word.candidates, key=lambda c: -c.weight)[:_DERIVED_FROM]:
            key = self.name, candidate.text, word.source, word.language
            for form in context.remembered(key, partial(_relatives, candidate.text, word, context)):
                yield Candidate(form, candidate.weight * self.derived, self.name)


def _relatives(text: str, word: Word, context: Context) -> list[str]:
    return [form for form in context.target.derivations(text) if _is_akin(form, word, context)]


def _is_akin(form: str, word: Word, context: Context) -> bool:
    """Spelling alone makes "pageant" of "page". A real relative translates back to one of the
    word's own: "inventor" to 发明家, which holds 发明."""
    if (source := context.languages.get(word.language)) is None:
        return False
    key = source.normalize(word.source)
    senses = context.lexicon.lookup(form, context.target.name, source.name)
    texts = (source.normalize(sense.text) for sense in senses)
    if source.spaced:
        return any(key[:_ROOT_LETTERS] in text for text in texts)
    return any(key in text and len(text) <= len(key) + 1 for text in texts)


def _with_superlatives(words: Sequence[Word], context: Context) -> Sequence[Word]:
    for marker, word in pairwise([word for word in words if not word.is_part]):
        is_marked = marker.source in _SUPERLATIVE_MARKERS and marker.end == word.start
        if (
            is_marked
            and word.source not in _SUPERLATIVE_MARKERS
            and (forms := _superlatives(word, context))
        ):
            # The plain translations stay, behind: not every one is an adjective.
            plain = (c.weighted(c.weight * _PLAIN_BESIDE_SUPERLATIVE) for c in word.candidates)
            merged = spanning([marker, word], context).adding([*forms, *plain])
            words = replaced(words, [marker, word], [merged])
    return [word.adding(_of_a_marked_word(word, context)) for word in words]


def _of_a_marked_word(word: Word, context: Context) -> list[Candidate]:
    """The lexicon has 最大 as one word, and only as "maximum"."""
    rest = word.source.removeprefix(_SUPERLATIVE_MARKERS[0])
    if rest in (word.source, "") or not any(each.evidence for each in word.candidates[:1]):
        return []
    plain = word.replace(source=rest, lemma="", candidates=())
    return _superlatives(translated(plain, context), context)


def _superlatives(word: Word, context: Context) -> list[Candidate]:
    made = ((context.target.superlative(each.text), each.weight) for each in word.candidates)
    return [Candidate(form, weight, Forms.name) for form, weight in made if form]


def _with_separable_verbs(words: Sequence[Word], context: Context) -> Sequence[Word]:
    """In "nahm er teil", the particle at the clause's end belongs to the verb: teilnehmen."""
    whole = [word for word in words if not word.is_part]
    for place, particle in enumerate(whole):
        language = context.languages.get(particle.language)
        if not language or language is context.target or particle.source not in language.particles:
            continue
        if context.query[particle.end :].lstrip()[:1].isalnum():
            continue
        for verb in reversed(whole[max(place - _PARTICLE_REACH, 0) : place]):
            if verb.language != language.name or language.is_stopword(verb.source):
                continue
            if verb.source[0].isupper() and verb is not whole[0]:
                continue
            forms = (*language.lemmas(verb.source), verb.source)
            joined = (particle.source + form for form in forms if form.endswith("n"))
            if senses := next(
                filter(None, (look_up(j, language.name, context) for j in joined)), ()
            ):
                spent = particle.replace(boost=0.0)
                words = replaced(
                    words,
                    [verb, particle],
                    [verb.adding(candidates(senses, _SEPARABLE_VERB_WEIGHT)), spent],
                )
                break
    return words
