import re
import struct
from collections.abc import Iterator

from clirsearch.plugin import DictionaryFormat, Entry, InputFile, Skipped, html_text
from clirsearch_plugins.dictionaries.glosses import listed_terms, ranked_entries
from clirsearch_plugins.dictionaries.siblings import sibling

_PLAIN, _MARKED_UP = "ml", "ghx"  # the types of field that hold a meaning
_GRAMMAR = re.compile(r"^[^:\n]{0,60} :(?: [^:\n]{0,15} :)?|^\s*(?:[a-z]{1,5}\. ?)+", re.MULTILINE)


class StarDict(DictionaryFormat):
    """StarDict. Name any of its files; `--from` is the language of the headwords."""

    name = "stardict"
    is_glossary = False

    def recognises(self, file: InputFile) -> bool:
        return file.suffix in (".ifo", ".idx", ".dict") and sibling(file, ".ifo").is_file()

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        settings = dict(
            line.partition("=")[::2] for _, line in InputFile(sibling(file, ".ifo")).lines()
        )
        place = struct.Struct(">QI" if settings.get("idxoffsetbits") == "64" else ">II")
        index, articles = (InputFile(sibling(file, each)).data() for each in (".idx", ".dict"))
        at = 0
        while at < len(index):
            try:
                end = index.index(0, at)
                headword, (start, size) = index[at:end].decode(), place.unpack_from(index, end + 1)
                if start + size > len(articles):
                    raise ValueError
                types = settings.get("sametypesequence", "").strip()
                meanings = "\n".join(_meanings(articles[start : start + size], types))
            except (ValueError, IndexError, struct.error):
                raise file.error("its .idx and .dict files are damaged or do not match") from None
            at = end + 1 + place.size
            yield from ranked_entries([headword], listed_terms(_GRAMMAR.sub("", meanings), target))


def _meanings(article: bytes, types: str) -> Iterator[str]:
    """Without `types` each field starts with its own. With them, the last has no end mark."""
    at = number = 0
    while at < len(article):
        kind, at = (types[number], at) if types else (chr(article[at]), at + 1)
        if (number := number + 1) == len(types):
            end = len(article)
        elif kind.isupper():
            end = at + 3 + int.from_bytes(article[at : at + 4])
        else:
            end = article.index(0, at)
        if kind in _PLAIN:
            yield article[at:end].decode()
        elif kind in _MARKED_UP:
            marked = re.sub(r"<(k|tr|abr|ex)>[^<]*</\1>", "", article[at:end].decode())
            yield html_text(marked.replace("\n", "<br>"))[1]
        at = end + 1
