"""What every registered thing shares: a name, a summary and declared options."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar, TypeVar, cast

from clirsearch.errors import ConfigError, unknown

T = TypeVar("T")
_TYPE_NAMES = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "text",
    list: "a list",
    dict: "a table",
}


@dataclass(frozen=True)
class Option:
    default: Any
    help: str
    choices: Sequence[Any] = ()
    minimum: float | None = None

    def problem(self, value: object) -> str | None:
        expected = type(self.default)
        if type(value) is not expected and (expected, type(value)) != (float, int):
            return f"must be {_TYPE_NAMES.get(expected, expected.__name__)}"
        if self.choices and value not in self.choices:
            return f"must be one of {', '.join(map(str, self.choices))}"
        if self.minimum is not None and not cast(float, value) >= self.minimum:
            return f"must be at least {self.minimum}"
        return None


def option(default: T, help: str, *, choices: Sequence[T] = (), minimum: float | None = None) -> T:
    """Declare a setting as a class attribute. A value must have the type of `default`.

    Args:
        default: The value where configuration gives none.
        help: What `clirsearch plugins` says of it.
        choices: The only values allowed, if any.
        minimum: The least value allowed, if any.
    """
    return cast(T, Option(default, help, choices, minimum))


class Component:
    """A named thing that configuration can pick. One instance serves many threads.

    Args:
        **values: Values for the settings declared with `option`.

    Raises:
        ConfigError: An option is unknown, or its value is not allowed.

    Example:
        >>> class Top(Component):
        ...     name, kind = "top", "pruner"
        ...     keep: int = option(3, "how many to keep", minimum=1)
        >>> Top(keep=2).keep
        2
    """

    name: ClassVar[str]
    kind: ClassVar[str]
    is_fallback: ClassVar[bool] = False
    """Whether it gives way to another plugin's component of the same name."""
    root: Path = Path()
    """The index folder, against which an option's relative path is resolved."""

    def __init__(self, **values: object) -> None:
        options = self.options()
        owner = f"{self.kind} {self.name!r}"
        for key, value in values.items():
            if key not in options:
                raise ConfigError(f"{owner}: {unknown('option', key, options)}")
            if problem := options[key].problem(value):
                raise ConfigError(f"{owner}: option {key!r} {problem}, not {value!r}")
        for key, declared in options.items():
            setattr(self, key, values.get(key, declared.default))

    @classmethod
    def options(cls) -> dict[str, Option]:
        """The declared settings by name, inherited ones included."""
        return {
            key: value
            for base in reversed(cls.__mro__)
            for key, value in vars(base).items()
            if isinstance(value, Option)
        }

    @classmethod
    def summary(cls) -> str:
        """The docstring's first paragraph."""
        return " ".join((cls.__doc__ or "").split("\n\n")[0].split())
