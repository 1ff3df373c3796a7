"""A query's whole way: read it, run a strategy and plan, for each target language."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from clirsearch import limits
from clirsearch.errors import QueryError
from clirsearch.query import budget
from clirsearch.query.alternatives import Extras, alternative, flattened
from clirsearch.query.analysis import analyse, is_sign
from clirsearch.query.collection import Collection
from clirsearch.query.context import Context
from clirsearch.query.display import shown_text
from clirsearch.query.pipeline import Pipeline
from clirsearch.query.planning import Plan
from clirsearch.query.reading import Manner, Reading
from clirsearch.query.synonyms import Expansion
from clirsearch.query.syntax import Operand
from clirsearch.tree import Alternative
from clirsearch.values import Result, Translation, Word

_TRANSLATED_COMPLETIONS = 3  # each costs a run of the strategy
_TRANSLATIONS_OF_A_COMPLETION = 3


def checked_query(query: str) -> str:
    if len(query) > limits.QUERY_CHARACTERS:
        raise QueryError(
            f"the query has {len(query):,} characters; the limit is {limits.QUERY_CHARACTERS:,}"
        )
    # A lone surrogate, as from bytes that are not UTF-8, would fail in every encoder downstream.
    return query.encode(errors="replace").decode()


def translate(
    contexts: Sequence[Context],
    pipeline: Pipeline,
    overrides: Mapping[str, str],
    collection: Collection,
    manner: Manner,
) -> Result:
    """One query, which the contexts share, in each context's target language."""
    kept = [typed for typed, chosen in overrides.items() if typed == chosen]
    reading = Reading(contexts[0], collection, manner, kept)
    typed_as = {word.source: reading.as_typed(word).source for word in reading.words}
    overrides = {**overrides, **{m: overrides[t] for m, t in typed_as.items() if t in overrides}}
    corrects = manner.correct is not False
    translations = {
        context.target.name: _translation(
            reading,
            replace(context, query=reading.text, corrects=corrects),
            pipeline,
            overrides,
            collection,
        )
        for context in contexts
    }
    warnings = [budget.FEWER_WORDS] * reading.is_cut
    for code, each in translations.items() if manner.has_budget else ():
        if (tree := budget.thinned(each.tree)) is not each.tree:
            translations[code] = replace(each, tree=tree)
            warnings.append(budget.FEWER_ALTERNATIVES)
    said = tuple(dict.fromkeys(warnings))
    return Result(reading.typed, translations, corrections=reading.corrections, warnings=said)


def _translation(
    reading: Reading,
    context: Context,
    pipeline: Pipeline,
    overrides: Mapping[str, str],
    collection: Collection,
) -> Translation:
    code, words = context.target.name, pipeline.run(reading.words, context, overrides)
    if context.lexicon.with_synonyms:
        expansion = Expansion(context, pipeline, collection, overrides)
        words = expansion.applied(reading.synonyms, words, reading.operands)
    plan = Plan(
        reading.operands,
        [*words, *reading.untranslated],
        context,
        collection,
        _completions(reading, context, pipeline, collection),
    )
    translated = [
        word if context.content_share(word) else word.replace(boost=0.0)
        for word in words
        if _is_translated(word, code) or reading.is_corrected(word)
    ]
    whole = [word for word in translated if not word.is_part]
    return Translation(
        code,
        shown_text(whole, context),
        tuple(map(reading.as_typed, whole)),
        plan.tree,
        tuple(reading.as_typed(word) for word in translated if word.is_part),
        tuple(reading.text[each.start : each.end].strip() for each in plan.loosened),
    )


def _completions(
    reading: Reading, context: Context, pipeline: Pipeline, collection: Collection
) -> Extras:
    """The likeliest completion is in the query by now. The others join it as one term."""
    if not reading.completion:
        return {}
    (likeliest, _), *others = reading.completion.words
    found = [Alternative(text, weight) for text, weight in others]
    for text, weight in others[: _TRANSLATED_COMPLETIONS - 1]:
        key = "completion", pipeline.key, context.corrects, text
        build = partial(_translated_alone, text, context, pipeline, collection)
        found += (e._replace(weight=weight * e.weight) for e in context.remembered(key, build))
    return {(len(reading.text) - len(likeliest), len(reading.text)): found}


def _translated_alone(
    text: str, context: Context, pipeline: Pipeline, collection: Collection
) -> list[Alternative]:
    words = analyse(text, [Operand(0, len(text))], collection)
    return [
        alternative(each.text, flattened(each.weight / (word.candidates[0].weight or 1.0)), context)
        for word in pipeline.run(words, replace(context, query=text), {})
        if word.source == text
        for each in word.candidates[:_TRANSLATIONS_OF_A_COMPLETION]
        if not context.target.is_stopword(each.text)
    ]


def _is_translated(word: Word, target: str) -> bool:
    if any(not c.is_as_typed for c in (*word.candidates, *word.rejected)):
        return True
    return word.language != target and not (word.source.isdigit() or is_sign(word))
