"""Each runs in a process of its own, since pytest's workers have threads and would not fork."""

import os
import subprocess
import sys
from textwrap import dedent

import pytest

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="needs Linux and two cores"
)


def printed(script, *arguments):
    opening = "import os, sys, threading, time\nfrom clirsearch.forking import beside\n"
    command = [sys.executable, "-c", opening + dedent(script), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_the_work_runs_in_a_copy_that_repeats_no_output_and_is_reaped():
    script = """
        print("once")
        with beside(lambda: (os.getpid(), "x" * 500_000)) as result:
            child, text = result()
        print(child != os.getpid(), len(text), os.path.exists(f"/proc/{child}"))
    """
    assert printed(script) == ["once", "True", "500000", "False"]


def test_it_stays_in_this_process_if_unwanted_or_beside_a_thread():
    script = """
        with beside(os.getpid, when=False) as result:
            print(result() == os.getpid())
        threading.Thread(target=time.sleep, args=[60], daemon=True).start()
        with beside(os.getpid) as result:
            print(result() == os.getpid())
    """
    assert printed(script) == ["True", "True"]


def test_a_killed_copy_loses_nothing_and_an_error_is_raised_as_itself():
    script = """
        parent = os.getpid()
        with beside(lambda: "done" if os.getpid() == parent else os.kill(os.getpid(), 9)) as result:
            print(result())
        try:
            with beside(lambda: {}["absent"]) as result:
                result()
        except KeyError as error:
            print(*error.args)
    """
    assert printed(script) == ["done", "absent"]


def test_a_copy_that_nobody_waits_for_stops_and_clears_its_draft(tmp_path):
    script = """
        from pathlib import Path
        from clirsearch.files.output import replacing

        def write():
            with replacing(Path(sys.argv[1], "file")) as draft:
                draft.touch()
                time.sleep(600)

        with beside(write):
            while not list(Path(sys.argv[1]).glob("*.draft")):
                time.sleep(0.01)
            time.sleep(0.1)
    """
    assert printed(script, tmp_path) == []
    assert list(tmp_path.iterdir()) == []


def test_a_dictionary_is_the_same_from_one_core_or_two(tmp_path):
    file = tmp_path / "words.ding"
    file.write_text(
        "Haus {n} | Häuser :: house; home | houses\nlaufen :: to run; to walk\n", "utf-8"
    )
    script = """
        from pathlib import Path
        from clirsearch import Dictionaries, Engine
        from clirsearch.lexicon import compile

        compile._PAIRS_FOR_TWO_CORES = 0
        for name in ("two", "one"):
            Engine.create(index := Path(sys.argv[1], name), ["de", "en"])
            print(Dictionaries(index).add(sys.argv[2], "de", "en").pairs)
            os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    """
    assert printed(script, tmp_path, file) == ["5", "5"]
    one, two = (tmp_path / name / "glossaries" / "words.sqlite" for name in ("one", "two"))
    assert one.read_bytes() == two.read_bytes()
