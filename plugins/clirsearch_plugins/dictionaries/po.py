import re
from collections.abc import Iterator

from clirsearch.plugin import DictionaryFormat, Entry, InputFile, Skipped
from clirsearch_plugins.dictionaries.fixed import directed
from clirsearch_plugins.dictionaries.glosses import listed_terms

_LINE = re.compile(r'(msgctxt|msgid|msgid_plural|msgstr(?:\[\d+\])?)?\s*"((?:[^"\\]|\\.)*+)"')
_ESCAPES = {"n": " ", "t": " ", "r": " "}
# What marks a menu's shortcut key, unlike the marks in R&D and file_name.
_ACCELERATOR = re.compile(
    r"\([_&]\w\)|(?<![\w&])[_&](?=[^\W\d_])|&(?=[a-z]+\b(?!;))|(?<=\b[A-Z])_(?=[a-z])"
)
_MAX_TERM_WORDS = 3  # a longer text is a message


class Po(DictionaryFormat):
    """A gettext catalogue. Its msgids are taken as English, unless its header says otherwise."""

    name = "po"

    def recognises(self, file: InputFile) -> bool:
        return file.suffix == ".po" or re.search('^msgid "', file.head(), re.MULTILINE) is not None

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        near, far = "en" if "en" in (source, target) else None, None
        for message in _messages(file):
            if not message.get("msgid"):
                near, far = header_languages(message.get("msgstr", ""), near)
                continue
            for entry in _entries(message):
                yield directed(entry, near, far, source, target)


def header_languages(header: str, original: str | None) -> tuple[str | None, str | None]:
    """The languages of a catalogue's originals and of its translations."""
    fields = dict(re.findall(r"([\w-]*Language): *([\w-]+)(?![\w-]*:)", header))
    return fields.get("X-Source-Language", original), fields.get("Language")


def without_access_key(text: str) -> str:
    return " ".join(_ACCELERATOR.sub("", text).split())


def _entries(message: dict[str, str]) -> Iterator[Entry | Skipped]:
    if "fuzzy" in message:
        yield Skipped("marked fuzzy")
        return
    forms = [(message["msgid"], message.get("msgstr", message.get("msgstr[0]", "")))]
    if "msgstr[1]" in message:
        forms.append((message.get("msgid_plural", ""), message["msgstr[1]"]))
    for left, right in (map(without_access_key, pair) for pair in forms):
        # A glossary lists a term's translations, with notes; a message is to be taken whole.
        is_term = (
            "in code" not in message
            and left.count(" ") < _MAX_TERM_WORDS
            and not re.search("[,;(]", left)
        )
        terms = (is_term and listed_terms(right, "")) or [right]
        yield from (Entry(left, term) if term else Skipped("not translated") for term in terms)


def _messages(file: InputFile) -> Iterator[dict[str, str]]:
    """Real catalogues have stray bytes in their comments, which do no harm."""
    message: dict[str, list[str]] = {}
    key = ""
    for number, raw in (*file.lines(lenient=True), (0, "#")):
        if not (line := raw.strip()):
            continue
        if key.startswith("msgstr") and line.startswith(("#", "msgctxt", "msgid")):
            yield {name: "".join(parts) for name, parts in message.items()}
            message, key = {}, ""
        if line.startswith("#~"):
            message = {}  # an obsolete entry, whose flags go with it
        elif line.startswith("#,") and "fuzzy" in line:
            message["fuzzy"] = []
        elif line.startswith("#:"):
            message["in code"] = []
        elif not line.startswith("#"):
            if "\ufffd" in line:
                raise file.error("this line is in another encoding; pass --encoding", number)
            if not (found := _LINE.fullmatch(line)) or not (key := found[1] or key):
                raise file.error("expected msgid, msgstr or text in quotes", number)
            text = re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), found[2])
            message.setdefault(key, []).append(text)
