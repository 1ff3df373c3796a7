"""Translations and hits for people to read."""

from collections.abc import Iterable

from rich.text import Text

from clirsearch.cli.terminal import counted, printable, show, show_table
from clirsearch.values import Result, Word

_SHOWN_CANDIDATES = 4
_SHOWN_CLUES = 8


def show_translations(result: Result, words: bool = False, explain: bool = False) -> None:
    for code, translation in result.translations.items():
        show(Text.assemble((f"{code}  ", "bold cyan"), printable(translation.text)))
        if explain:
            for word in (*translation.words, *translation.parts):
                _explain(word)
        elif words and translation.words:
            rows = ((word.source, _candidates(word)) for word in translation.words)
            show_table(("", ""), rows, indent=4)


def show_hits(result: Result, first_rank: int = 1) -> None:
    for rank, hit in enumerate(result.hits, first_rank):
        title = _marked(hit.title, hit.title_highlights)
        about = (f"{printable(hit.id)}  {hit.score:.2f}", "dim")
        heading = Text.assemble(
            f"{rank:2}. ", (f"[{hit.language}] ", "cyan"), title, "  " * bool(title), about
        )
        show(heading)
        show(_marked(hit.snippet, hit.highlights), indent=4)
    total = result.total or 0
    show(Text(f"{len(result.hits)} of {counted(total, 'hit')}" if total else "No hits.", "dim"))


def _marked(text: str, spans: Iterable[tuple[int, int]]) -> Text:
    marked = Text(printable(text))
    for start, end in spans:
        marked.stylize("bold yellow", start, end)
    return marked


def _candidates(word: Word) -> str:
    return ", ".join(f"{c.text} {c.weight:.2f}" for c in word.candidates[:_SHOWN_CANDIDATES])


def _explain(word: Word) -> None:
    languages = ", ".join(f"{code} {share:.0%}" for code, share in word.languages.items())
    choice = word.candidates[0].text
    reason = word.reason or "it is the only candidate"
    kind = "part " if word.is_part else ""
    show(
        Text(printable(f"{kind}{word.source} ({languages}) → {choice}: {reason}"), "bold"), indent=2
    )
    nearest = sorted(range(len(word.clues)), key=lambda number: abs(word.clues[number].distance))
    columns = sorted(nearest[:_SHOWN_CLUES])
    rows = [
        (
            *(c.text, f"{c.weight:.2f}" if c in word.candidates else "pruned", c.origin),
            *(f"{c.scores[column]:.2f}" if c.scores else "" for column in columns),
        )
        for c in (*word.candidates, *word.rejected)
    ]
    header = ("candidate", "weight", "origin", *(word.clues[column].text for column in columns))
    show_table(header, rows, indent=4)
