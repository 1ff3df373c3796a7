from pathlib import Path

from clirsearch.plugin import InputFile


def sibling(file: InputFile, suffix: str) -> Path:
    """Another file of a dictionary that comes in several, compressed or not."""
    plain = file.path.with_name(Path(file.name).stem + suffix)
    packed = (plain.with_name(plain.name + ending) for ending in (".dz", ".gz"))
    return next(filter(Path.exists, packed), plain)
