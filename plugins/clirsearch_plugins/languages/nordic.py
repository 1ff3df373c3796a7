"""Swedish and Finnish, which write compounds as one word."""

from clirsearch_plugins.languages.compounding import Compounding
from clirsearch_plugins.languages.stemmed import Snowball


class Swedish(Snowball, Compounding):
    """Swedish: Snowball stems, and the parts of compounds."""

    name = "sv"
    algorithm = "swedish"
    has_lemmas = True
    links, clipped = ("", "s"), ("a", "e")
    name_endings = ("sson", "berg", "borg", "holm", "ström", "land", "köping")
    affixes = frozenset(
        [
            "för",
            "ning",
            "ningen",
            "ningar",
            "het",
            "heten",
            "lig",
            "liga",
            "bar",
            "are",
            "ande",
            "ende",
            "erna",
            "arna",
        ]
    )
    function_words = """
        en ett den det de denna detta dessa varje
        jag mig min mitt du dig din han honom hans hon henne
        vi oss vår ni dem deras sig sin sitt man
        vad vem när hur varför vilken vilket vilka som
        är var vara har hade ha blir blev kan kunde ska skulle måste
        av i på till för från med om vid åt mellan
        och eller men att så då också inte mycket
    """


class Finnish(Snowball, Compounding):
    """Finnish: Snowball stems, and the parts of compounds."""

    name = "fi"
    algorithm = "finnish"
    has_lemmas = True
    links = ("",)
    name_endings = ("nen", "järvi", "niemi")
    affixes = frozenset(["ton", "tön", "kin", "kaan", "kään", "minen", "lainen", "läinen"])
