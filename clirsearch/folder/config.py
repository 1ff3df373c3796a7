"""`clirsearch.toml`."""

import json
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from clirsearch.errors import (
    ConfigError,
    InputError,
    MissingError,
    QueryError,
    check_format,
    unknown,
)
from clirsearch.files.home import CONFIG_NAME
from clirsearch.files.text import InputFile
from clirsearch.kinds import weights
from clirsearch.kinds.renderer import boosts_by_field
from clirsearch.strategy import Choice, Strategy, split_choice

FORMAT = 3
GLOSSARIES = "glossaries"

_EXPECTED: dict[str, tuple[type | tuple[type, ...], str]] = {
    "format": (int, "a whole number"),
    "languages": (list, 'a list such as ["zh", "en"]'),
    "readers": (list, 'a list such as ["es", "de"]'),
    "strategy": (str, "a strategy's name in quotes"),
    "glossaries": (list, "a list of folders"),
    "plugins": (list, 'a list such as ["clirsearch-dense"]'),
    "origins": (list, 'a list such as ["https://example.org"]'),
    "examples": (list, "a list of queries"),
    "correct": (bool, "true or false"),
    "syntax": (bool, "true or false"),
    "ranking": (dict, "a table such as [ranking]"),
    "learning": (dict, "a table such as [learning]"),
    "fields": (dict, "a table such as [fields]"),
    "backend": ((str, dict), "a name or a table"),
    "strategies": (dict, "tables such as [strategies.mine]"),
}
_LEAST_COUNTS = {"depth": 0, "sections_per_page": 1}
_TEMPLATE = """\
# One clirsearch deployment. The folder can be copied elsewhere as it is.
format = {format}

# Each language has its own search index.
languages = {languages}

# The other languages that readers may type. Without this line, all that can be translated.
# readers = ["es", "de"]

# The strategy for queries that name none. `clirsearch plugins` lists them all.
strategy = "default"

# Whether misspelt words are corrected, and whether quotes, AND, OR, NOT and -word are operators.
correct = true
syntax = true

# Folders of glossaries, which outrank the installed dictionaries.
# `clirsearch dict add FILE --from L --to L --index DIR` writes to the first.
glossaries = ["{glossaries}"]

# The packages whose plugins may load beside the built-in ones. Without this line, all may.
# plugins = ["clirsearch-dense"]

# For `clirsearch serve`: other sites that may embed the search box, and queries to suggest.
origins = []
examples = []

# Documents that translate each other teach the engine their words. They are paired by hreflang,
# by path or id, by content, and by a field that has the same value in both, if one is named here.
# [learning]
# enabled = true
# pair_by = "sku"

# Fields that are searched beside the title and text, and those that stay out of HTTP replies.
# [fields]
# searched = ["brand^2", "tags", "sku^3"]
# hidden = ["cost"]

[backend]
{backend}

# A strategy of your own. What it leaves out comes from the one that it extends.
# [strategies.narrow]
# extends = "default"
# generators = ["dictionary"]
# rerankers = []
# weighter = "context"
# pruner = {{ name = "soft", keep = 3 }}
# result_rankers = []
# tables = ["learned"]
"""


@dataclass(frozen=True)
class RankingWeights:
    """What counts in a hit's score beside its words, whose weight is 1."""

    title: float = weights.RANKING_TITLE
    sentence: float = weights.RANKING_SENTENCE
    closeness: float = weights.RANKING_CLOSENESS
    spelling: float = weights.RANKING_SPELLING
    depth: int = 30
    """How many of each language's best hits are judged by these."""
    sections_per_page: int = 3
    """How many hits one page may give."""

    @property
    def factors(self) -> dict[str, float]:
        return {name: value for name, value in vars(self).items() if name not in _LEAST_COUNTS}

    @property
    def total(self) -> float:
        return 1 + sum(self.factors.values())


@dataclass(frozen=True)
class Learning:
    """Whether translated documents teach their words, and a field that pairs them."""

    enabled: bool = True
    pair_by: str = ""


@dataclass(frozen=True)
class FieldSettings:
    """The further fields that are searched, with their boosts, and those that a server hides."""

    searched: Mapping[str, float] = field(default_factory=dict)
    hidden: Sequence[str] = ()


@dataclass(frozen=True)
class Config:
    languages: Sequence[str]
    backend: Choice = "whoosh"
    strategy: str = "default"
    glossaries: Sequence[str] = (GLOSSARIES,)
    strategies: Mapping[str, Strategy] = field(default_factory=dict)
    origins: Sequence[str] = ()
    examples: Sequence[str] = ()
    plugins: Sequence[str] | None = None
    correct: bool = True
    syntax: bool = True
    ranking: RankingWeights = RankingWeights()
    learning: Learning = Learning()
    fields: FieldSettings = field(default_factory=FieldSettings)
    readers: Sequence[str] | None = None

    @classmethod
    def read(cls, folder: Path) -> "Config":
        path = folder / CONFIG_NAME
        if not path.is_file():
            raise MissingError(
                f"no index at {folder}; make one with: clirsearch index PATH --index {folder}"
            )
        try:
            return cls._from_table(tomllib.loads(InputFile(path).text()), path)
        except InputError as error:
            raise ConfigError(f"{str(error).partition('; ')[0]}; save it as UTF-8") from None
        except (tomllib.TOMLDecodeError, ConfigError, RecursionError) as error:
            raise ConfigError(f"{path}: {error}") from None

    @classmethod
    def _from_table(cls, table: dict[str, Any], path: Path) -> "Config":
        if isinstance(version := table.get("format"), int):
            check_format(version, FORMAT, path)
        for key, value in table.items():
            if key not in _EXPECTED:
                raise ConfigError(unknown("key", key, _EXPECTED))
            expected, wording = _EXPECTED[key]
            items = value if isinstance(value, list) else []
            if not isinstance(value, expected) or not all(isinstance(i, str) for i in items):
                raise ConfigError(f"{key} must be {wording}")
        if not table.get("languages"):
            raise ConfigError(f"languages must be {_EXPECTED['languages'][1]}")
        if table.get("glossaries") == []:
            raise ConfigError(f'glossaries must name a folder, as in ["{GLOSSARIES}"]')
        table.pop("format", None)
        table["ranking"] = _ranking(table.get("ranking", {}))
        table["learning"] = _learning(table.get("learning", {}))
        table["fields"] = _fields(table.get("fields", {}))
        tables = table.pop("strategies", {})
        return cls(**table, strategies={n: Strategy.from_table(n, t) for n, t in tables.items()})

    def commented(self) -> str:
        """The file for a new index."""
        name, options = split_choice(self.backend)
        backend = (f"{key} = {_toml(value)}" for key, value in {"name": name, **options}.items())
        return _TEMPLATE.format(
            format=FORMAT,
            languages=_toml(self.languages),
            glossaries=GLOSSARIES,
            backend="\n".join(backend),
        )


def _ranking(table: Mapping[str, Any]) -> RankingWeights:
    valid = list(vars(RankingWeights()))
    for key, value in table.items():
        if key not in valid:
            raise ConfigError(f"[ranking]: {unknown('key', key, valid)}")
        is_whole, least = key in _LEAST_COUNTS, _LEAST_COUNTS.get(key, 0)
        if type(value) not in ((int,) if is_whole else (int, float)) or not least <= value <= 1_000:
            raise ConfigError(
                f"[ranking]: {key} must be a {'whole ' * is_whole}number from {least} to 1000"
            )
    return RankingWeights(**table)


def _learning(table: Mapping[str, Any]) -> Learning:
    expected = {"enabled": (bool, "true or false"), "pair_by": (str, "a field's name in quotes")}
    for key, value in table.items():
        if key not in expected:
            raise ConfigError(f"[learning]: {unknown('key', key, expected)}")
        if not isinstance(value, expected[key][0]):
            raise ConfigError(f"[learning]: {key} must be {expected[key][1]}")
    return Learning(**table)


def _fields(table: Mapping[str, Any]) -> FieldSettings:
    for key, value in table.items():
        if key not in (valid := vars(FieldSettings())):
            raise ConfigError(f"[fields]: {unknown('key', key, valid)}")
        if not (isinstance(value, list) and all(isinstance(each, str) for each in value)):
            raise ConfigError(f"[fields]: {key} must be a list of names in quotes")
    try:
        searched = boosts_by_field(table.get("searched", ()))
    except QueryError as error:
        raise ConfigError(f"[fields]: {error}") from None
    for name in searched.keys() & {"title", "text"}:
        raise ConfigError(f"[fields]: {name} is always searched; [ranking] has the title's weight")
    return FieldSettings(searched, tuple(table.get("hidden", ())))


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{_toml(key)} = {_toml(each)}' for key, each in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False)
