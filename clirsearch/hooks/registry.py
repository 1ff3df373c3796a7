"""Loads plugins and finds what they registered by name."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any, TypeVar, cast

import pluggy

from clirsearch.errors import ConfigError, unknown
from clirsearch.hooks import specs
from clirsearch.hooks.loading import installed_plugins, plugin_file
from clirsearch.hooks.specs import KINDS
from clirsearch.kinds.component import Component
from clirsearch.kinds.language import Language, language_code
from clirsearch.strategy import Choice, split_choice

C = TypeVar("C", bound=Component)
T = TypeVar("T")
_HOOKS = [f"clirsearch_{kind}" for kind in KINDS]


class Registry:
    """One engine's plugins. A faulty plugin is noted in `problems` and harms no other."""

    def __init__(
        self, plugins: Iterable[object] = (), allowed: Collection[str] | None = None
    ) -> None:
        self.root = Path()
        self.problems: list[str] = []
        self._manager = pluggy.PluginManager("clirsearch")
        self._manager.add_hookspecs(specs)
        # For each kind and name, the plugins that registered it and what they registered.
        self._offers: dict[type, dict[str, list[tuple[str, Any]]]] = {
            kind: defaultdict(list) for kind in KINDS.values()
        }
        self._languages: dict[str, Language] = {}
        for point in installed_plugins(allowed):
            try:
                self._register(point.value, point.load())
            except (Exception, SystemExit) as error:
                self._note_failure(point.value, error)
        for plugin in plugins:
            name = getattr(plugin, "__name__", type(plugin).__name__)
            if isinstance(plugin, str | Path):
                name, plugin = str(plugin), plugin_file(Path(plugin))
            try:
                self._register(name, plugin)
            except Exception as error:
                self._note_failure(name, error)
        for kind, offers in self._offers.items():
            for own in offers.values():
                own[:] = [each for each in own if not getattr(each[1], "is_fallback", False)] or own
            self.problems += [self._clash(kind, name) for name in offers if len(offers[name]) > 1]

    @classmethod
    def of(cls, plugins: "Plugins", allowed: Collection[str] | None = None) -> "Registry":
        return plugins if isinstance(plugins, Registry) else cls(plugins, allowed)

    def names(self, kind: type) -> list[str]:
        return sorted(self._offers[kind])

    def values(self, kind: type[T]) -> list[T]:
        """The strategies or the published dictionaries."""
        return [offers[0][1] for offers in self._offers[kind].values()]

    def value(self, kind: type[T], name: str) -> T:
        return cast(T, self._find(kind, name))

    def create(self, kind: type[C], choice: Choice) -> C:
        """A new component with the options in `choice`."""
        name, options = split_choice(choice)
        component = self._find(kind, name)(**options)
        component.root = self.root
        return cast(C, component)

    def language(self, tag: str) -> Language:
        code = tag if tag in self._offers[Language] else language_code(tag)
        if code not in self._languages:
            self._languages[code] = self.create(Language, code)
        return self._languages[code]

    def pair(self, source: str, target: str) -> tuple[Language, Language]:
        near, far = self.language(source), self.language(target)
        if near is far:
            raise ConfigError(f"--from and --to are both {near.name}; name two languages")
        return near, far

    def describe(self) -> list[dict[str, Any]]:
        """Everything registered, as plain data."""
        return [
            {"kind": hook, "name": name, "plugin": plugin, **_about(thing)}
            for hook, kind in KINDS.items()
            for name, offers in sorted(self._offers[kind].items())
            for plugin, thing in offers
        ]

    def _find(self, kind: type, name: str) -> Any:
        offers = self._offers[kind].get(name)
        if not offers:
            message = unknown(_label(kind), name, self._offers[kind])
            raise ConfigError("; ".join([message, *self.problems]))
        if len(offers) > 1:
            raise ConfigError(self._clash(kind, name))
        return offers[0][1]

    def _register(self, name: str, plugin: object) -> None:
        if self._manager.is_registered(plugin):
            return
        for attribute in dir(plugin):
            marked = self._manager.parse_hookimpl_opts(plugin, attribute) is not None
            if marked and attribute not in _HOOKS:
                self.problems.append(f"plugin {name}: {unknown('hook', attribute, _HOOKS)}")
            elif attribute in _HOOKS and not marked:
                self.problems.append(f"plugin {name}: {attribute} lacks the @hookimpl decorator")
        self._manager.register(plugin, name)
        others = [other for other in self._manager.get_plugins() if other is not plugin]
        found = []
        for hook, kind in KINDS.items():
            call = self._manager.subset_hook_caller(f"clirsearch_{hook}", others)
            found += [(kind, _checked(thing, kind)) for things in call() for thing in things]
        for kind, thing in found:
            self._offers[kind][thing.name].append((name, thing))

    def _note_failure(self, name: str, error: BaseException) -> None:
        cause = " ".join(str(error).split())
        self.problems.append(f"plugin {name} failed to load: {type(error).__name__}: {cause}")

    def _clash(self, kind: type, name: str) -> str:
        plugins = " and ".join(plugin for plugin, _ in self._offers[kind][name])
        return f"the {_label(kind)} {name!r} is registered twice, by {plugins}; remove one"


Plugins = Iterable[object] | Registry
"""Modules, objects with hooks or paths of Python files, to load beside the installed plugins."""


def _label(kind: type) -> str:
    return kind.kind if issubclass(kind, Component) else kind.__name__.lower()


def _checked(thing: Any, kind: type) -> Any:
    if not issubclass(kind, Component):
        if not isinstance(thing, kind):
            raise TypeError(f"{thing!r} is not a {kind.__name__}")
    elif not (isinstance(thing, type) and issubclass(thing, kind)):
        raise TypeError(f"{thing!r} is not a subclass of {kind.__name__}")
    elif not isinstance(getattr(thing, "name", None), str):
        raise TypeError(f"{thing.__name__} has no name")
    elif missing := getattr(thing, "__abstractmethods__", None):
        raise TypeError(f"{thing.__name__} lacks {', '.join(sorted(missing))}")
    return thing


def _about(thing: Any) -> dict[str, Any]:
    if not isinstance(thing, type):
        return {"summary": thing.description, "options": {}}
    component = cast(type[Component], thing)
    options = {
        key: {"default": option.default, "help": option.help, "choices": list(option.choices)}
        for key, option in component.options().items()
    }
    return {"summary": component.summary(), "options": options}
