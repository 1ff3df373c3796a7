import pytest

from clirsearch import ConfigError, Engine, Strategy
from clirsearch.hooks.registry import Registry
from clirsearch.plugin import Pruner, hookimpl, option
from helpers import ROOT, choices


class Last(Pruner):
    """Keeps the last few."""

    name = "last"
    count: int = option(1, "how many", minimum=1)

    def prune(self, word):
        return word.keeping(word.candidates[-self.count :], "it is last")


class Plugin:
    @hookimpl
    def clirsearch_pruners(self):
        return [Last]


Installed = Plugin()


def configure(folder, text):
    path = folder / "clirsearch.toml"
    path.write_text(
        path.read_text("utf-8").replace('strategy = "default"', 'strategy = "mine"') + text
    )


def test_a_strategy_by_configuration_by_name_and_per_call(make_engine, tmp_path):
    make_engine()
    configure(
        tmp_path / "index", '[strategies.mine]\nextends = "first"\npruner = {name = "last"}\n'
    )
    engine = Engine.open(tmp_path / "index", plugins=[Plugin()])
    assert choices(engine.translate("电影"), "电影") == ["film"]
    assert choices(engine.translate("电影", strategy="first"), "电影") == ["movie"]
    two = Strategy(extends="mine", pruner={"name": "last", "count": 2})
    assert choices(engine.translate("电影", strategy=two), "电影") == ["movie", "film"]


def test_plugins_belong_to_one_engine():
    strategy = Strategy(pruner="last")
    assert Engine.translator(["zh", "en"], plugins=[Plugin()]).translate("猫", strategy=strategy)
    with pytest.raises(ConfigError, match="unknown pruner 'last'"):
        Engine.translator(["zh", "en"]).translate("猫", strategy=strategy)


@pytest.mark.parametrize(
    ("strategy", "message"),
    [
        ("votng", r"unknown strategy 'votng' \(did you mean 'voting'\?\); valid: all, default"),
        (Strategy(pruner="x"), "unknown pruner 'x'; valid: all, first, nearest"),
        (Strategy(pruner={"name": "soft", "kep": 1}), "unknown option 'kep'.*valid: floor, keep"),
        (Strategy(pruner={"name": "soft", "keep": "3"}), "'keep' must be a whole number"),
        (Strategy(pruner={"name": "soft", "keep": 0}), "'keep' must be at least 1"),
        (Strategy(pruner={"keep": 1}), "expected a name or a table"),
    ],
)
def test_wrong_names_and_options(demo, strategy, message):
    with pytest.raises(ConfigError, match=message):
        demo.translate("猫", strategy=strategy)


def test_a_strategy_cannot_extend_itself(make_engine, tmp_path):
    make_engine()
    configure(
        tmp_path / "index", '[strategies.mine]\nextends = "b"\n[strategies.b]\nextends = "mine"\n'
    )
    with pytest.raises(ConfigError, match="extends itself"):
        Engine.open(tmp_path / "index").translate("猫")


def test_a_broken_plugin_stops_only_those_who_use_it(cli, tmp_path, monkeypatch):
    (about := tmp_path / "broken-1.dist-info").mkdir()
    (about / "METADATA").write_text("Name: broken\nVersion: 1\n")
    (about / "entry_points.txt").write_text("[clirsearch]\nbroken = broken_plugin\n")
    (tmp_path / "broken_plugin.py").write_text("import no_such_library\n")
    monkeypatch.syspath_prepend(tmp_path)

    assert "plugin broken_plugin failed to load: ModuleNotFoundError" in cli("plugins").err
    assert "library" in cli("translate", "图书馆").out
    assert "broken_plugin failed" in cli("translate", "猫", "--strategy", "theirs", status=2).err


def test_duplicate_names_are_reported_and_refused():
    class Twin(Plugin):
        pass

    registry = Registry([Plugin(), Twin()])
    assert registry.problems == [
        "the pruner 'last' is registered twice, by Plugin and Twin; remove one"
    ]
    with pytest.raises(ConfigError, match="registered twice"):
        registry.create(Pruner, "last")
    assert registry.create(Pruner, "soft")


def test_faulty_hooks_are_reported():
    class Misspelt:
        @hookimpl
        def clirsearch_prunners(self):
            return [Last]

    class Unmarked:
        def clirsearch_pruners(self):
            return [Last]

    class WrongKind:
        @hookimpl
        def clirsearch_weighters(self):
            return [Last]

    misspelt, unmarked, wrong = Registry([Misspelt(), Unmarked(), WrongKind()]).problems
    assert "unknown hook 'clirsearch_prunners' (did you mean 'clirsearch_pruners'?)" in misspelt
    assert "lacks the @hookimpl decorator" in unmarked
    assert "is not a subclass of Weighter" in wrong


def test_plugins_lists_options(cli):
    soft = next(row for row in cli("plugins", "--json").rows if row["name"] == "soft")
    assert (soft["kind"], set(soft["options"])) == ("pruners", {"keep", "floor"})
    assert "keep = " in cli("plugins").out


def test_a_plugin_file_on_the_command_line(cli, tmp_path):
    example = ROOT / "plugins" / "clirsearch-example" / "clirsearch_example.py"
    assert "mass = 0.9" in cli("plugins", "--plugin", example).out
    (tmp_path / "bad.py").write_text("import absent")
    assert "bad.py failed to load" in cli("translate", "猫", "--plugin", "bad.py", status=2).err


def test_a_deployment_restricts_which_plugins_load(make_engine, tmp_path, monkeypatch):
    metadata = tmp_path / "site" / "some_plugin-1.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text("Name: Some_Plugin\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text("[clirsearch]\nsome = test_plugins:Installed\n")
    monkeypatch.syspath_prepend(metadata.parent)
    make_engine()
    path = tmp_path / "index" / "clirsearch.toml"
    text, strategy = path.read_text("utf-8"), Strategy(pruner="last")
    path.write_text(f'plugins = ["some-plugin"]\n{text}')
    assert Engine.open(path.parent).translate("电影", strategy=strategy)
    path.write_text(f"plugins = []\n{text}")
    with pytest.raises(ConfigError, match="unknown pruner 'last'"):
        Engine.open(path.parent).translate("电影", strategy=strategy)
    monkeypatch.setenv("CLIRSEARCH_PLUGINS", "")
    assert "last" not in Registry().names(Pruner)


def test_a_users_language_goes_before_one_that_was_built_in_later():
    from clirsearch.plugin import Language, hookimpl

    class Own(Language):
        name = "th"

        def words(self, text):
            return []

    class Plugin:
        @hookimpl
        def clirsearch_languages(self):
            return [Own]

    registry = Registry([Plugin()])
    assert (type(registry.language("th")), registry.problems) == (Own, [])
