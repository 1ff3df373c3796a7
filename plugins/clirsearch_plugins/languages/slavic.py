"""Ukrainian, Polish and Czech."""

from collections.abc import Sequence

from clirsearch_plugins.languages.stemmed import Snowball


class Ukrainian(Snowball):
    """Ukrainian: whole words, with lemmas from a word list."""

    name = "uk"
    algorithm = ""
    scripts = ("Cyrillic",)
    has_lemmas = True
    function_words = """
        я мене мені ти тебе тобі він його йому вона її їй воно ми нас нам ви вас вам вони їх їм
        мій моя моє мої наш наша ваш ваша свій своя своє свої цей ця це ці цього цієї той та те ті
        хто що чого чому де куди коли як скільки який яка яке які якого якої яких
        бути був була було були буде є може можна
        в у на з із зі до від за по для при про через між о об
        і й а але або чи якщо щоб тому так також теж же ж би б не ні вже ще дуже там тут
    """

    def respellings(self, word: str) -> Sequence[str]:
        # Only ʼ counts as a letter. The other apostrophes cut a word, whose pieces are also joined.
        return [*super().respellings(word), *([word.replace("ʼ", "")] if "ʼ" in word else [])]

    def dictionary_forms(self, key: str) -> Sequence[str]:
        plain = key.replace("ʼ", "'")
        return [plain, *super().dictionary_forms(plain)]


class Polish(Snowball):
    """Polish: Snowball stems, with lemmas and left-out accents from a word list."""

    name = "pl"
    algorithm = "polish"
    has_lemmas = True
    function_words = """
        ja mnie mi ty ci cię on go mu ona ją jej ono my nas nam wy was oni one ich im się sobie
        mój moja moje jego nasz swój swoje ten ta to te tego tej tym tych ci
        kto co czego gdzie kiedy jak dlaczego ile który która które którego której których jaki jaka
        być jest są był była było były będzie może można ma
        w we na z ze do od za po dla przy przez o u między
        i a ale lub albo oraz czy że żeby aby jeśli bo więc tak też także nie już jeszcze bardzo
    """


class Czech(Snowball):
    """Czech: Snowball stems, with lemmas and left-out accents from a word list."""

    name = "cs"
    algorithm = "czech"
    has_lemmas = True
    function_words = """
        já mě mi ty tě ti on ho mu ona ji jí ono my nás nám vy vás vám oni jich jim se si
        můj moje jeho její náš váš svůj své ten ta to toho té tom tento tato toto tyto
        kdo co kde kdy jak proč kolik který která které kterého kteří jaký jaká jaké
        být je jsou jsem byl byla bylo byly bude by může lze má
        v ve na s se z ze do od za po pro při přes o u k ke mezi
        a i ale nebo či že aby když pokud protože tak také ne už ještě velmi
    """
