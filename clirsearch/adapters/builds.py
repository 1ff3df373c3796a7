"""What the MkDocs plugin and the Sphinx extension share: a build's index, and the box's script."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from clirsearch.errors import ConfigError
from clirsearch.files.home import CONFIG_NAME
from clirsearch.files.site.built import checked_base

INDEX = "indexes/default"
SERVER = "/search/"
SCRIPT = "clirsearch-box.js"
_PLACING = Path(__file__).with_name("static") / "place-box.js"


def box_script(server: str) -> str:
    """The script that loads the box from `server` and puts it into the theme."""
    try:
        address = checked_base(server)
    except ConfigError:
        address = ""
    if not address or address.startswith("."):  # it would differ from page to page
        raise ConfigError(
            f"{server!r} is not a server's address such as /search/ or https://search.example/"
        )
    return f"{_PLACING.read_text('utf-8')}\nplaceClirsearch({json.dumps(address)});\n"


@dataclass
class Build:
    """One build of a site. Its settings are checked before the generator does its work."""

    site: Path
    copied: Sequence[Path]
    """Folders that the generator copies into the site."""
    index: Path
    base_url: str
    languages: Sequence[str]
    include: Sequence[str]
    exclude: Sequence[str]
    pages: set[Path] = field(default_factory=set)
    """The files to read. The folder may also hold stale pages, and another build's."""

    def __post_init__(self) -> None:
        self.base_url = checked_base(self.base_url)
        for folder in (self.site, *self.copied):
            if self.index.resolve().is_relative_to(folder.resolve()):
                raise ConfigError(
                    f"the index {self.index} would be published; put it outside {folder}"
                )

    def index_pages(self) -> str:
        """Replace what the last build for this address indexed, and say what changed."""
        from clirsearch.engine import Engine
        from clirsearch.sites import index_site

        # "./" ends the address, so that the build for / does not own the pages of /zh/.
        prefix, earlier = f"{self.base_url}./", []
        if (self.index / CONFIG_NAME).exists():
            stored = Engine.open(self.index).documents()
            earlier = [each.id for each in stored if each.id.startswith(prefix)]
        elif self.languages:
            Engine.create(self.index, self.languages)
        report = index_site(
            self.index,
            self.site,
            base_url=self.base_url,
            include=self.include,
            exclude=self.exclude,
            relative_ids=True,
            id_prefix=prefix,
            only=self.pages,
            delete=earlier,
        )
        counts = [f"{count:,} {what}" for what, count in vars(report.changes).items() if count]
        counts += [f"{count:,} left out ({why})" for why, count in report.left_out.items()]
        return f"Pages in {self.index} ({', '.join(report.languages)}): {', '.join(counts)}."
