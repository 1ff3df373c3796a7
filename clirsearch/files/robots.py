"""What a site's robots.txt allows to clirsearch, by RFC 9309."""

import re

_TOKEN = "clirsearch"
_AGENT_LINE = re.compile(r"(?i)\s*user[- ]?agent[\s:]+([^\s#/]*)")


class Robots:
    """The rules of the groups that name the product token `clirsearch`, or else those for `*`.

    Args:
        text: The content of a robots.txt.
        is_whole: False if it was cut short, so that its last line does not count.

    Attributes:
        delay: The seconds that it asks for between requests.
        sitemaps: The addresses that it names.

    Example:
        >>> Robots("User-agent: ClirSearch\\nDisallow: /drafts").allows("/drafts/1")
        False
    """

    def __init__(self, text: str, is_whole: bool = True) -> None:
        from protego import Protego

        lines = text.removeprefix("\ufeff").splitlines(keepends=True)
        if lines and not is_whole and not lines[-1].endswith(("\r", "\n")):
            lines.pop()
        self._rules = Protego.parse("".join(map(_with_exact_agent, lines)))
        self.delay: float = self._rules.crawl_delay(_TOKEN) or 0.0
        self.sitemaps: list[str] = list(self._rules.sitemaps)

    def allows(self, url: str) -> bool:
        """Whether the address may be fetched."""
        return self._rules.can_fetch(url, _TOKEN)


def _with_exact_agent(line: str) -> str:
    """Protego would take a group for `clir` as ours, and miss one for `clirsearch/1.0`."""
    if not (found := _AGENT_LINE.match(line)):
        return line
    name = found[1].lower().rstrip("*") or found[1][:1]
    return f"User-agent: {name if name in (_TOKEN, '*') else 'other'}\n"
