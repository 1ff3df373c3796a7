"""Text, HTML and Markdown files, each one document."""

from collections.abc import Iterator

from clirsearch.plugin import Document, DocumentFormat, InputFile, Skipped, page_document
from clirsearch_plugins.documents.wrapping import unwrapped

REDIRECT = Skipped("it is a redirect")


class PlainText(DocumentFormat):
    """Plain text."""

    name, suffixes, precedence = "text", (".txt", ".text"), -4

    def recognises(self, file: InputFile) -> bool:
        return True

    def read(self, file: InputFile) -> Iterator[Document]:
        yield Document("", unwrapped(file.text()))


class Html(DocumentFormat):
    """A page's title and content, without its menus."""

    name, suffixes, precedence = "html", (".html", ".htm", ".xhtml"), -1

    def read(self, file: InputFile) -> Iterator[Document | Skipped]:
        yield page_document(file.text(), "html") or REDIRECT


class Markdown(DocumentFormat):
    """Markdown, with YAML or TOML front matter."""

    name, suffixes, precedence = "markdown", (".md", ".markdown"), -1

    def read(self, file: InputFile) -> Iterator[Document | Skipped]:
        yield page_document(file.text(), "markdown") or REDIRECT
