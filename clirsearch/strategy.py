"""A strategy: a named choice of plugins with their options."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from clirsearch.errors import ConfigError, unknown

Choice = str | Mapping[str, Any]
"""A plugin's name, or a table of `name` and options."""


@dataclass(frozen=True)
class Strategy:
    """A choice of plugins for a query's stages.

    Each choice is a plugin's name, or a table of `name` and options. A wrong one raises
    `ConfigError` when the strategy is first used.

    Attributes:
        extends: The strategy that supplies the stages left as None.
        generators: Propose translations, in this order.
        rerankers: Reorder them on evidence from outside the query.
        weighter: Scores them against the other words; `"none"` for no weighter.
        pruner: Chooses those that are shown and searched.
        result_rankers: Reorder the best hits.
        tables: The kinds of evidence that join the dictionaries: those of the package's lexicons,
            such as `wordnets` and `interface-strings`, and `shop-terms` and `learned`.
            With any, two languages that nothing else links are joined through English.

    Example:
        >>> narrow = Strategy(pruner={"name": "soft", "keep": 1})
        >>> len(engine.translate("电影", strategy=narrow).translations["en"].words[0].candidates)
        1
    """

    name: str = "custom"
    description: str = ""
    extends: str | None = "default"
    generators: Sequence[Choice] | None = None
    rerankers: Sequence[Choice] | None = None
    weighter: Choice | None = None
    pruner: Choice | None = None
    result_rankers: Sequence[Choice] | None = None
    tables: Sequence[str] | None = None

    @classmethod
    def from_table(cls, name: str, table: object) -> "Strategy":
        """The strategy in a `[strategies.NAME]` table. A wrong key or type raises `ConfigError`."""
        where = f"strategy {name!r}"
        if not isinstance(table, dict):
            raise ConfigError(f"{where} must be a table, as in [strategies.{name}]")
        valid = [field.name for field in fields(cls) if field.name != "name"]
        for key, value in table.items():
            if key not in valid:
                raise ConfigError(f"{where}: {unknown('key', key, valid)}")
            if key in ("generators", "rerankers", "result_rankers", "tables") and not isinstance(
                value, list
            ):
                raise ConfigError(f'{where}: {key} must be a list, as in ["dictionary"]')
            if key in ("description", "extends") and not isinstance(value, str):
                raise ConfigError(f"{where}: {key} must be text")
        return cls(name, **table)

    def over(self, base: "Strategy") -> "Strategy":
        """This strategy with its gaps filled from `base`."""
        stages = ("generators", "rerankers", "weighter", "pruner", "result_rankers", "tables")
        inherited = {key: getattr(base, key) for key in stages if getattr(self, key) is None}
        return replace(self, extends=base.extends, **inherited)


def split_choice(choice: object) -> tuple[str, dict[str, Any]]:
    """A choice's name and options."""
    if isinstance(choice, str):
        return choice, {}
    if isinstance(choice, Mapping) and isinstance(choice.get("name"), str):
        return choice["name"], {key: value for key, value in choice.items() if key != "name"}
    raise ConfigError(f'expected a name or a table such as {{ name = "soft" }}, not {choice!r}')
