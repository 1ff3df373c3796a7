"""What the tests of each released format share."""

import re


def contents(folder):
    """Each file's bytes, by a name that leaves out the generation."""
    files = (path for path in folder.rglob("*") if path.is_file())
    return {
        re.sub(r"^data/\d+/", "data/", path.relative_to(folder).as_posix()): path.read_bytes()
        for path in files
    }


def sizes(engine):
    return {
        code: (each["documents"], each["words"], each["background_words"])
        for code, each in engine.info()["languages"].items()
    }
