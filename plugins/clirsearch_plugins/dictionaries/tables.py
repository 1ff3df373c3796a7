import math
from collections.abc import Iterator
from typing import Literal, cast

from clirsearch.plugin import DictionaryFormat, Entry, InputFile, Skipped

_RULES = ("pin", "block", "keep")


class Tsv(DictionaryFormat):
    """Source, target and, optionally, a score or a rule (pin, block or keep), between tabs."""

    name = "tsv"

    def recognises(self, file: InputFile) -> bool:
        return file.suffix == ".tsv" or (file.suffix == ".txt" and "\t" in file.head())

    def read(self, file: InputFile, source: str, target: str) -> Iterator[Entry | Skipped]:
        for number, line in file.lines():
            if not line.strip() or line.startswith("#"):
                continue
            if "\t" not in line:
                raise file.error("expected a source and a target with a tab between them", number)
            near, far, third, *_ = (cell.strip() for cell in f"{line}\t".split("\t"))
            if third in _RULES:
                rule = cast(Literal["pin", "block", "keep"], third)
                yield Entry(near, far or near, rule=rule)
                continue
            try:
                score = float(third or 1)
            except ValueError:
                score = math.nan
            if not 0 <= score < math.inf:
                raise file.error(f"{third!r} is neither a score nor pin, block or keep", number)
            yield Entry(near, far, score)
