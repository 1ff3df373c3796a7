"""Builds the compiled lexicons between English and other languages.

    python tools/build_lexicons.py --out clirsearch/lexicon/data    # all that the package ships
    python tools/build_lexicons.py ro                               # one more, for yourself

It needs the extra `lexicons`. The sources are fetched with apt-get, pip, npm and micromamba."""

import argparse
import gc
import sys
from collections.abc import Sequence
from pathlib import Path

from lexicons.assembling import assembled
from lexicons.paraphrases import paraphrases

from clirsearch.errors import ClirsearchError, ConfigError
from clirsearch.files.home import data_home
from clirsearch.hooks.registry import Registry
from clirsearch.lexicon.compiled import PARAPHRASES, PIVOT, CompiledLexicon, lexicon_folders

SHIPPED = "zh ja ko de nl sv es fr it pt pl cs ru uk tr ar hi vi id th"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "languages", nargs="*", default=SHIPPED.split(), metavar="LANG", help="a code such as ro"
    )
    parser.add_argument(
        "--work",
        type=Path,
        default=data_home() / "lexicon-sources",
        metavar="DIR",
        help="keeps downloads and alignments for the next run (default: %(default)s)",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=lexicon_folders()[0],
        metavar="DIR",
        help="takes the lexicons (default: %(default)s, where the engine finds them)",
    )
    options = parser.parse_args(arguments)
    gc.disable()  # it would walk millions of small objects again and again, and free none
    try:
        if PIVOT in options.languages:
            raise ConfigError("every lexicon has English on one side; name only the others")
        for code in options.languages:
            contents = assembled(code, options.work.absolute())
            path = contents.write(options.out, code)
            pairs = {pair for own in contents.counts.values() for pair in own}
            words = len({word for word, _ in pairs})
            print(f"{path}: {words:,} words, {len(pairs):,} pairs", flush=True)
        paths = sorted(options.out.glob(f"??-{PIVOT}.lexicon"))
        if len(paths) >= len(SHIPPED.split()):
            english = Registry().language(PIVOT)
            print(paraphrases(map(CompiledLexicon, paths), english).write(options.out, PARAPHRASES))
    except (ClirsearchError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
