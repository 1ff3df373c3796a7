"""The title and text of PDF and Word files."""

import io
from collections.abc import Iterator

from clirsearch.plugin import (
    Document,
    DocumentFormat,
    InputFile,
    checked_archive,
    composed,
    import_extra,
    limits,
)
from clirsearch_plugins.documents.wrapping import unwrapped


class Pdf(DocumentFormat):
    """A PDF that has text. Needs the extra `office`."""

    name, suffixes, precedence = "pdf", (".pdf",), -1

    def recognises(self, file: InputFile) -> bool:
        return file.head().startswith("%PDF-")

    def read(self, file: InputFile) -> Iterator[Document]:
        pypdf, data = import_extra("pypdf", "office"), file.data()
        try:
            reader = pypdf.PdfReader(io.BytesIO(data))
            title = str((reader.metadata and reader.metadata.title) or "")
            pages = [page.extract_text() for page in reader.pages]
        except Exception as error:  # a damaged file raises almost anything
            raise file.error(f"it cannot be read as PDF ({error})") from error
        # Lines end where the page does, not where a sentence does.
        text = "\n".join(" ".join(unwrapped(page).split()) for page in pages)
        if not text.strip():
            raise file.error("it has no text; if it is a scan, run OCR on it first")
        yield _checked(title, text, file)


class Docx(DocumentFormat):
    """A Word document. Needs the extra `office`."""

    name, suffixes, precedence = "docx", (".docx",), -1

    def read(self, file: InputFile) -> Iterator[Document]:
        docx, data = import_extra("docx", "office"), file.data()
        try:
            document = docx.Document(checked_archive(data))
            # By the XML, to take in tables, text boxes and tracked insertions too.
            paragraphs = document.element.body.xpath(".//w:p[not(ancestor::w:p)]")
            runs = (paragraph.xpath(".//w:r") for paragraph in paragraphs)
            text = "\n".join("".join(run.text for run in each) for each in runs)
            title = document.core_properties.title or ""
        except Exception as error:
            raise file.error(f"it cannot be read as docx ({error})") from error
        yield _checked(title, text, file)


def _checked(title: str, text: str, file: InputFile) -> Document:
    if len(text) > limits.RECORD_CHARACTERS:
        raise file.error(f"a document may have {limits.RECORD_CHARACTERS:,} characters; split it")
    return Document("", composed(text.encode(errors="replace").decode()).strip(), composed(title))
