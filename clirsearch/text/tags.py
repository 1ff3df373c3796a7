"""Language tags as people write them."""


def language_code(tag: str) -> str:
    """The code for a tag as people write it: `zh-CN`, `DE`, `en_US`, `nld` or `German`."""
    code = tag.strip().lower().replace("_", "-").split("-")[0]
    if len(code) <= 2:
        return _MISTAKEN.get(code, code)
    if code in _NAMES:
        return _NAMES[code]
    import langcodes

    return langcodes.standardize_tag(code, macro=True) if langcodes.tag_is_valid(code) else code


_MISTAKEN = {"cn": "zh", "jp": "ja", "nb": "no"}
_NAMES = {
    "chinese": "zh",
    "中文": "zh",
    "japanese": "ja",
    "日本語": "ja",
    "german": "de",
    "deutsch": "de",
    "dutch": "nl",
    "nederlands": "nl",
    "english": "en",
    "englisch": "en",
    "engels": "en",
    "french": "fr",
    "spanish": "es",
}
