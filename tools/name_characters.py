"""Print the commonest characters in CC-CEDICT's transliterated names.

    python tools/name_characters.py

It also says how far they agree with the list in languages/chinese.py, which they do not
reproduce exactly. Chinese dictionaries added to the data home count too, so use a fresh
CLIRSEARCH_HOME."""

import textwrap

from clirsearch.deployment import Deployment
from clirsearch.folder.config import Config
from clirsearch.hooks.registry import Registry
from clirsearch_plugins.generators.names.model import SoundModel
from clirsearch_plugins.languages.chinese import NAME_CHARACTERS

_LINE_CHARACTERS = 44


def commonest(count: int) -> str:
    """By the sound model's shares, which discount names that are translated."""
    context = Deployment(None, Config(["zh", "en"]), Registry.of(())).view().context("", "en")
    share = SoundModel.of(context.languages["zh"], context.target, context).share
    return "".join(sorted(share, key=lambda each: (-share[each], each))[:count])


def main() -> None:
    made = commonest(len(NAME_CHARACTERS))
    print(textwrap.fill(made, _LINE_CHARACTERS))
    shared = set(made) & set(NAME_CHARACTERS)
    print(f"\n{len(shared)} of the {len(NAME_CHARACTERS)} shipped characters are among these.")
    print("only here:", "".join(each for each in made if each not in shared))
    print("only shipped:", "".join(each for each in NAME_CHARACTERS if each not in shared))


if __name__ == "__main__":
    main()
