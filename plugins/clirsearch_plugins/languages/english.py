from collections.abc import Iterable, Sequence

from clirsearch.plugin import Tagged
from clirsearch_plugins.languages.alphabetic import Alphabetic
from clirsearch_plugins.languages.british import other_spellings
from clirsearch_plugins.languages.tagging import tagged

_LONGEST_RESPELLED = 30  # letters: the word list has none longer, and the rules are quadratic


class English(Alphabetic):
    """English: lemmas, then Snowball stems."""

    name = "en"
    algorithm = "english"
    has_lemmas = has_tagger = True
    suffixes = (
        *("", "e", "y", "er", "or", "ist", "ism", "ian", "an", "ion", "ation", "al", "ial", "ic"),
        *(
            "ical",
            "ous",
            "ive",
            "ant",
            "ent",
            "ance",
            "ence",
            "ure",
            "th",
            "ship",
            "ize",
            "ar",
            "a",
        ),
    )
    homographs = frozenset({"can", "will", "might", "must", "being"})
    function_words = """
        a an the this that these those some any each every such
        i me my we us our you your he him his she her it its they them their one's oneself
        itself himself herself themselves yourself someone something somebody
        what which who whom whose when where why how many much
        am is are was were be been being do does did have has had having
        will would shall should can could might must
        of in on at to for from by with about into onto as than upon
        and or but if so nor because while whether that's it's what's there then also too very
        not don't doesn't didn't isn't s
    """

    def tags(self, text: str) -> Iterable[Tagged]:
        return tagged(text, self)

    def respellings(self, word: str) -> Sequence[str]:
        key = self.normalize(word).removesuffix("'s")
        if len(key) > _LONGEST_RESPELLED:
            return []
        others = other_spellings(key, self.word_list.get)
        return [other for other in others if self.term(other) != self.term(word)]

    def superlative(self, word: str) -> str:
        stems = (word, word.removesuffix("e"), word + word[-1:], f"{word.removesuffix('y')}i")
        forms = (f"{stem}est" for stem in stems if not self.is_stopword(word))
        return next((form for form in forms if word in self.lemmas(form)), "")
