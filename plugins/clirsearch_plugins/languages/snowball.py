"""Other languages, which need only a dictionary file."""

from clirsearch.plugin import Language
from clirsearch_plugins.languages.stemmed import Snowball

_BY_SCRIPT = {
    "Latin": """eu:basque ca:catalan da:danish eo:esperanto et:estonian hu:hungarian ga:irish
        lt:lithuanian no:norwegian ro:romanian st:sesotho""",
    "Cyrillic Latin": "sr:serbian",
    "Arabic": "fa:persian",
    "Armenian": "hy:armenian",
    "Greek": "el:greek",
    "Devanagari": "ne:nepali",
    "Tamil": "ta:tamil",
    "Hebrew": "yi:yiddish",
}
_WITHOUT_STEMMER = {
    "Latin": """af:afrikaans sq:albanian hr:croatian gd:gaelic gl:galician is:icelandic la:latin
        lv:latvian ms:malay sk:slovak sl:slovene sw:swahili cy:welsh zu:zulu""",
    "Cyrillic": "bg:bulgarian mk:macedonian",
    "Devanagari": "sa:sanskrit",
    "Hebrew": "he:hebrew",
}


def snowball_languages() -> list[type[Language]]:
    return [
        type(
            algorithm.title(),
            (Snowball,),
            {
                "__doc__": f"{algorithm.title()}: {'Snowball stems' if stems else 'whole words'}.",
                "name": code,
                "algorithm": algorithm if stems else "",
                "scripts": tuple(scripts.split()),
            },
        )
        for stems, table in ((True, _BY_SCRIPT), (False, _WITHOUT_STEMMER))
        for scripts, listed in table.items()
        for code, algorithm in (each.split(":") for each in listed.split())
    ]
