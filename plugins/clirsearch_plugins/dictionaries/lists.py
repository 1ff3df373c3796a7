"""Plain lists: MUSE's pairs and Solr's synonyms."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby, permutations, product

from clirsearch.plugin import DictionaryFormat, Entry, InputFile, Skipped
from clirsearch_plugins.dictionaries.columns import is_within_one_language
from clirsearch_plugins.dictionaries.glosses import or_skipped

_PIECE = re.compile(r"(?:\\.?|(?!=>)[^\\,])+|=>")
_LINES_SEEN = 60  # enough to get past an opening comment and tell the format


class Muse(DictionaryFormat):
    """Two words on each line, with a space between them."""

    name = "muse"
    is_glossary = False

    def recognises(self, file: InputFile) -> bool:
        lines = _first_lines(file)
        return bool(lines) and all(re.fullmatch(r"[^\s,;]+ [^\s,;]+", line) for line in lines)

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        for _, line in file.lines():
            if words := line.split():
                yield Entry(words[0], words[1]) if len(words) == 2 else Skipped("not two words")


class Solr(DictionaryFormat):
    """Solr's synonyms: `a, b => c, d`, or a list. Between two languages its first is the source."""

    name = "solr"
    suffixes = (".txt",)

    def recognises(self, file: InputFile) -> bool:
        lines = _first_lines(file)
        is_named = "synonym" in file.name.lower() and file.suffix == ".txt"
        mark = "=>|[,，、]" if is_within_one_language(file) else "=>"
        has_mapping = file.suffix in (".txt", "") and any(re.search(mark, line) for line in lines)
        return (is_named or has_mapping) and not any("\t" in x or " :: " in x for x in lines)

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        for number, line in file.lines():
            if not line.strip() or line.lstrip().startswith("#"):
                continue
            line = re.sub(r"(?<!\\)[，、]", ",", line) if source == target else line
            pieces = [piece for piece in _PIECE.findall(line) if piece.strip()]
            if pieces.count("=>") > 1:
                raise file.error("a line may have only one =>", number)
            cut = pieces.index("=>") if "=>" in pieces else 1
            near, far = (
                [re.sub(r"\\(.)", r"\1", piece).strip() for piece in side if piece != "=>"]
                for side in (pieces[:cut], pieces[cut:])
            )
            is_group = source == target and "=>" not in pieces
            pairs = permutations([*near, *far], 2) if is_group else product(near, far)
            entries = (Entry(a, b, is_alias=source == target) for a, b in pairs)
            yield from or_skipped(entries, "one side is empty")

    def write(self, entries: Iterable[Entry], source: str, target: str) -> Iterator[str]:
        for word, own in groupby((e for e in entries if e.rule != "block"), lambda e: e.source):
            yield f"{_escaped(word)} => {', '.join(_escaped(entry.target) for entry in own)}\n"


def _first_lines(file: InputFile) -> list[str]:
    lines = (line.strip() for line in file.head().split("\n")[:_LINES_SEEN])
    return [line for line in lines if line and not line.startswith("#")]


def _escaped(term: str) -> str:
    return re.sub(r"[\\,，、=]|^[#+@-]", r"\\\g<0>", term)
