import hashlib
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from filelock import FileLock, Timeout
from hypothesis import HealthCheck, settings

from clirsearch import Document, Engine
from clirsearch.cli import main
from clirsearch.demo import demo_engine
from clirsearch.hooks.registry import Registry
from helpers import ROOT, Run, need, on_elasticsearch, on_opensearch
from opensearch_nodes import Node

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

JAVA_SERVERS = ("opensearch", "elasticsearch", "solr")
SYSTEM_DICTIONARIES = {
    "de": ("/usr/share/trans/de-en", "trans-de-en"),
    "ja": ("/usr/share/edict/enamdict", "edict enamdict"),
    "nl": (
        "/usr/share/dictd/freedict-eng-nld.index",
        "dict-freedict-nld-eng dict-freedict-eng-nld",
    ),
}


def _compiled_home():
    """Compiling the real dictionaries takes a while, so they are kept until their code changes."""
    if kept := os.environ.get("CLIRSEARCH_TEST_HOME"):  # while that code is being worked on
        return Path(kept)
    folders = ["clirsearch/lexicon", "plugins/*/dictionaries", "plugins/*/languages"]
    sources = sorted(path for folder in folders for path in ROOT.glob(f"{folder}/*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]
    home = ROOT / ".cache" / f"home-{digest}"
    for stale in set(home.parent.glob("home-*")) - {home}:
        shutil.rmtree(stale, ignore_errors=True)
    home.mkdir(parents=True, exist_ok=True)
    return home


def _japanese_files():
    """Of a million lines: the common words, the foreign names and a sample."""
    for path in map(Path, ("/usr/share/edict/edict", "/usr/share/edict/enamdict")):
        lines = enumerate(path.read_bytes().splitlines(keepends=True))
        kept = (x for n, x in lines if n % 20 == 0 or b"/(P)/" in x or x.startswith(b"\xa5"))
        (HOME / path.name).write_bytes(b"".join(kept))
        yield from ("--file", HOME / path.name)


HOME = _compiled_home()
os.environ["CLIRSEARCH_HOME"] = str(HOME)
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the workers already fill the cores
os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def pytest_itemcollected(item):
    """A group that shares a Java server runs only with `-m java`, as .ci/run passes."""
    if any(mark.args[0] in JAVA_SERVERS for mark in item.iter_markers("xdist_group")):
        item.add_marker("java")


@pytest.fixture(scope="session")
def install():
    """`install("de")` makes sure that the real de-en dictionaries are compiled."""

    def compile_once(code, wait=True):
        with suppress(Timeout), FileLock(HOME / f"{code}.lock", blocking=wait):
            if not (HOME / f"{code}.done").exists():
                files = _japanese_files() if code == "ja" else []
                subprocess.run(["clirsearch", "dict", "install", f"{code}-en", *files], check=True)
                (HOME / f"{code}.done").touch()
        return (HOME / f"{code}.done").exists()

    def install(code):
        if code not in ("zh", *SYSTEM_DICTIONARIES):
            return
        if code in SYSTEM_DICTIONARIES:
            path, packages = SYSTEM_DICTIONARIES[code]
            need(Path(path).exists(), f"apt install {packages}")
        # While another worker compiles this one, take on the next.
        for other, (path, _) in SYSTEM_DICTIONARIES.items():
            if not compile_once(code, wait=False) and other != code and Path(path).exists():
                compile_once(other, wait=False)
        compile_once(code)

    return install


@pytest.fixture(scope="session", autouse=True)
def _chinese(install):
    install("zh")


@pytest.fixture
def own_home(tmp_path, monkeypatch):
    """A home with only CC-CEDICT, which a test may change."""
    home = tmp_path / "home"
    (home / "dictionaries").mkdir(parents=True)
    (home / "cache").symlink_to(HOME / "cache")
    name = "dictionaries/cc-cedict.sqlite"
    (home / name).symlink_to(HOME / name)
    monkeypatch.setenv("CLIRSEARCH_HOME", str(home))
    return home


@pytest.fixture(scope="session")
def registry():
    return Registry()


@pytest.fixture(scope="session")
def demo_folder(tmp_path_factory, _chinese):
    folder = tmp_path_factory.mktemp("demo") / "index"
    demo_engine(folder)
    return folder


@pytest.fixture(scope="session")
def demo(demo_folder):
    return Engine.open(demo_folder)


@pytest.fixture
def make_engine(tmp_path, install):
    """An engine in `tmp_path / "index"` over texts by id."""

    def make(texts=(), other="zh", name="index", **settings):
        install(other)
        engine = Engine.create(tmp_path / name, [other, "en"], **settings)
        engine.add(Document(id, text) for id, text in dict(texts).items())
        return engine

    return make


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in `tmp_path` and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        capsys.readouterr()
        actual = main([str(argument) for argument in arguments])
        done = Run(*capsys.readouterr())
        assert actual == status, done.err
        return done

    return run


@pytest.fixture(scope="session")
def opensearch():
    """One node. Mark its tests with `helpers.on_opensearch`, so that one worker runs them all."""
    with Node() as node:
        node.wait()
        yield node


@pytest.fixture(scope="session")
def elasticsearch():
    """One node. Mark its tests with `helpers.on_elasticsearch`."""
    with Node(engine="elasticsearch") as node:
        node.wait()
        yield node


@pytest.fixture(
    scope="module",
    params=[
        pytest.param("opensearch", marks=on_opensearch),
        pytest.param("elasticsearch", marks=on_elasticsearch),
    ],
)
def cluster(request):
    """A node of each of the two engines in turn."""
    return request.getfixturevalue(request.param)


@pytest.fixture(params=["whoosh", "tantivy", pytest.param("opensearch", marks=on_opensearch)])
def backend(request):
    if request.param != "opensearch":
        return request.param
    return {"name": "opensearch", "nodes": [request.getfixturevalue("opensearch").url], "shards": 2}
