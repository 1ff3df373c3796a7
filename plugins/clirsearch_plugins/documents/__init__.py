"""Formats of the files that hold documents."""

from clirsearch.plugin import DocumentFormat, hookimpl
from clirsearch_plugins.documents.feeds import Feed
from clirsearch_plugins.documents.mdx import Mdx
from clirsearch_plugins.documents.office import Docx, Pdf
from clirsearch_plugins.documents.pages import Html, Markdown, PlainText
from clirsearch_plugins.documents.records import Json, Table, Trec
from clirsearch_plugins.documents.rst import Rst


@hookimpl
def clirsearch_document_formats() -> list[type[DocumentFormat]]:
    return [Docx, Feed, Html, Json, Markdown, Mdx, Pdf, PlainText, Rst, Table, Trec]
