"""Translations and hits for people to read."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

from rich.text import Text

from clirsearch.cli.terminal import counted, printable, show, show_table
from clirsearch.kinds.selection import label
from clirsearch.values import Evidence, Hit, Result, Word

_SHOWN_CANDIDATES = 4
_SHOWN_PRUNED = 4
_SHOWN_VOTES = 3
_SHOWN_CLUES = 8
_SHOWN_VALUES = 20


def show_notices(result: Result) -> None:
    """Says where the query was not taken as typed."""
    if result.corrections:
        changes = ", ".join(f"{each.typed} → {each.corrected}" for each in result.corrections)
        show(Text(printable(f"Corrected {changes}; --no-correct takes it as typed."), "yellow"))
    lacking = defaultdict(list)
    for code, translation in result.translations.items():
        for phrase in dict.fromkeys(translation.loosened):
            lacking[phrase].append(code)
    for phrase, codes in lacking.items():
        cause = f"No document in {' or '.join(codes)} has the phrase “{phrase}”"
        show(Text(printable(f"{cause}, so its words are searched."), "yellow"))


def show_translations(result: Result, words: bool = False, explain: bool = False) -> None:
    for code, translation in result.translations.items():
        guesses = ", ".join(
            w.candidates[0].text for w in translation.words if w.is_guess and w.boost
        )
        note = printable(f"  (guessed: {guesses})") if guesses and not (words or explain) else ""
        show(Text.assemble((f"{code}  ", "bold cyan"), printable(translation.text), (note, "dim")))
        if explain:
            for word in (*translation.words, *translation.parts):
                _explain(word)
        elif words and translation.words:
            rows = ((word.source, _candidates(word)) for word in translation.words)
            show_table(("", ""), rows, indent=4)


def show_hits(
    result: Result, first_rank: int = 1, explain: bool = False, fields: Sequence[str] = ()
) -> None:
    """Each hit shows its values of `fields`."""
    for rank, hit in enumerate(result.hits, first_rank):
        path = zip(
            (hit.title, *hit.headings), (hit.title_highlights, *hit.heading_highlights), strict=True
        )
        title = Text(" › ").join(_marked(text, spans) for text, spans in path if text)
        about = (f"{printable(hit.id)}  {hit.score:z.2f}", "dim")
        heading = Text.assemble(
            f"{rank:2}. ", (f"[{hit.language}] ", "cyan"), title, "  " * bool(title), about
        )
        show(heading)
        if hit.snippet:
            show(_marked(hit.snippet, hit.highlights), indent=4)
        own = {**hit.fields, "date": hit.date}
        if values := [
            f"{name}: {label(own[name])}" for name in fields if own.get(name) is not None
        ]:
            show(Text(printable("  ".join(values))), indent=4)
        if place := _place(hit):
            show(Text(printable(place), "dim"), indent=4)
        if explain and hit.score_parts:
            show(Text(printable(_sum(hit)), "dim"), indent=4)
    total = result.total or 0
    show(Text(f"{len(result.hits)} of {counted(total, 'hit')}" if total else "No hits.", "dim"))


def show_facets(result: Result) -> None:
    if result.facets and result.total:
        print()
        show_table(("", ""), ((name, _counts(own)) for name, own in result.facets.items()))


def _counts(counts: Mapping[str, int]) -> str:
    shown = [f"{value} ({count:,})" for value, count in islice(counts.items(), _SHOWN_VALUES)]
    more = f" and {len(counts) - len(shown):,} more in --json" * (len(counts) > len(shown))
    return ", ".join(shown) + more or "no values"


def _place(hit: Hit) -> str:
    others = ", ".join(dict.fromkeys(each.language for each in hit.translations))
    notes = [hit.url, "untranslated" * hit.untranslated, others and f"also in {others}"]
    return "  ".join(filter(None, notes))


def _sum(hit: Hit) -> str:
    parts = " + ".join(f"{name} {value:z.2f}" for name, value in hit.score_parts.items())
    return f"{hit.score:z.2f} = {parts}"


def _marked(text: str, spans: Iterable[tuple[int, int]]) -> Text:
    marked = Text(printable(text))
    for start, end in spans:
        marked.stylize("bold yellow", start, end)
    return marked


def _candidates(word: Word) -> str:
    listed = ", ".join(f"{c.text} {c.weight:.2f}" for c in word.candidates[:_SHOWN_CANDIDATES])
    return listed + " (a guess)" * word.is_guess


def votes(evidence: Sequence[Evidence], origin: str) -> str:
    """Each source's vote for a translation, or its origin if it has no votes."""
    shown = (
        f"{each.source} {each.vote:.2g}{f' by {each.route}' * (each.route != 'spelling')}"
        for each in evidence[:_SHOWN_VOTES]
    )
    more = len(evidence) - _SHOWN_VOTES
    return ", ".join([*shown, *[f"{more} more"] * (more > 0)]) or origin


def _explain(word: Word) -> None:
    languages = ", ".join(f"{code} {share:.0%}" for code, share in word.languages.items())
    choice = word.candidates[0].text + " (a guess)" * word.is_guess
    reason = word.reason or "it is the only candidate"
    kind = "part " if word.is_part else ""
    show(
        Text(printable(f"{kind}{word.source} ({languages}) → {choice}: {reason}"), "bold"), indent=2
    )
    nearest = sorted(range(len(word.clues)), key=lambda number: abs(word.clues[number].distance))
    columns = sorted(nearest[:_SHOWN_CLUES])
    rows = [
        (
            *(c.text, f"{c.weight:.2f}" if c in word.candidates else "pruned"),
            votes(c.evidence, c.origin),
            *(f"{c.scores[column]:z.2f}" if c.scores else "" for column in columns),
        )
        for c in (*word.candidates, *word.rejected[:_SHOWN_PRUNED])
    ]
    header = ("candidate", "weight", "evidence", *(word.clues[column].text for column in columns))
    show_table(header, rows, indent=4)
    if (more := len(word.rejected) - _SHOWN_PRUNED) > 0:
        show(Text(f"and {more} more pruned, in --json", "dim"), indent=4)
