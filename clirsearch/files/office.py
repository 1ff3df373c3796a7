"""The title and text of PDF and Word files."""

import io

from clirsearch import limits
from clirsearch.errors import import_extra
from clirsearch.files.streams import checked_archive
from clirsearch.files.text import InputFile, composed


def pdf_text(file: InputFile) -> tuple[str, str]:
    pypdf, data = import_extra("pypdf", "office"), file.data()
    try:
        reader = pypdf.PdfReader(io.BytesIO(data))
        title = str((reader.metadata and reader.metadata.title) or "")
        # Lines end where the page does, not where a sentence does.
        text = "\n".join(" ".join(page.extract_text().split()) for page in reader.pages)
    except Exception as error:  # a damaged file raises almost anything
        raise file.error(f"it cannot be read as PDF ({error})") from error
    if not text.strip():
        raise file.error("it has no text; if it is a scan, run OCR on it first")
    return _checked(title, text, file)


def docx_text(file: InputFile) -> tuple[str, str]:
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
    return _checked(title, text, file)


def _checked(title: str, text: str, file: InputFile) -> tuple[str, str]:
    if len(text) > limits.RECORD_CHARACTERS:
        raise file.error(f"a document may have {limits.RECORD_CHARACTERS:,} characters; split it")
    return composed(title), composed(text.encode(errors="replace").decode()).strip()
