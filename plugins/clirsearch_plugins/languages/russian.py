from clirsearch_plugins.languages.stemmed import Snowball

_LATIN = str.maketrans(
    dict(zip("абвгдеёзийклмнопрстуфхцыэ", "abvgdeeziiklmnoprstufhcye", strict=True))
    | {"ж": "g", "ч": "ch", "ш": "sh", "щ": "shch", "ю": "u", "я": "ia", "ь": "", "ъ": ""}
)
_ENDINGS = {
    **{"ционный": "tion", "ция": "tion", "сия": "sion", "ический": "ic", "ировать": "", "ия": "y"},
    **{"ьный": "", "ный": "", "ский": "", "овый": "", "ика": "ic"},
}
_SHORTEST_STEM = 3  # letters


class Russian(Snowball):
    """Russian: Snowball stems, with lemmas from a word list. е and ё are one spelling."""

    name = "ru"
    algorithm = "russian"
    scripts = ("Cyrillic",)
    has_lemmas = True
    # Not том, тем or уж, which are nouns too.
    function_words = """
        я меня мне мной ты тебя тебе он его него ему нему им ним нём нем она её ее неё нее ей ней
        оно мы нас нам нами вы вас вам вами они их них ими ними себя себе собой
        мой моя моё мое мои твой наш наша наше наши ваш ваша ваше ваши
        свой своя своё свое свои своего своей своих своим свою
        этот эта это эти этого этой этому этим этом эту этих тот та то те того той тому ту тех
        такой такая такое такие каждый
        кто кого кому кем что чего чему чем чём где куда откуда когда как почему зачем сколько
        какой какая какое какие какого каком какую каких каким каков какова чей
        который которая которое которые которого которой котором которую которых которым
        быть был была было были будет будут есть является являются может могут можно
        в во на с со к ко у о об обо от до из за по для при про через между
        и а но или либо если чтобы потому поэтому хотя так также тоже же ли бы не ни
        уже ещё еще очень вот там тут здесь
    """

    def romanize(self, text: str) -> str:
        """Loan words get their English endings back: компрессия is "kompression"."""
        text = text.lower()
        for ending, english in _ENDINGS.items():
            if text.endswith(ending) and len(text) - len(ending) >= _SHORTEST_STEM:
                return text.removesuffix(ending).translate(_LATIN) + english
        return text.translate(_LATIN)
