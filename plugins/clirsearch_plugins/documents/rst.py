"""reStructuredText."""

from collections.abc import Iterator

from clirsearch.plugin import Document, DocumentFormat, InputFile


class Rst(DocumentFormat):
    """reStructuredText, with Sphinx's roles and directives. No other file is ever included."""

    name, suffixes, precedence = "rst", (".rst",), -1

    def read(self, file: InputFile) -> Iterator[Document]:
        from clirsearch_plugins.documents.doctrees import rst_document

        text = file.text()
        try:
            document = rst_document(text)
        except Exception as error:  # docutils raises almost anything on odd markup
            raise file.error(
                f"it cannot be read as reStructuredText ({error!r}); try --format text"
            ) from error
        yield document
