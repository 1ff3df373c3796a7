"""Spanish, French, Italian and Portuguese.

Their stop lists leave out words that are nouns too, such as "son"."""

import re
from collections.abc import Sequence

from clirsearch_plugins.languages.accents import without_accents
from clirsearch_plugins.languages.stemmed import Snowball

_ATTACHED_PRONOUNS = re.compile("(?:(?:me|te|se|nos|os)(?:l[aeo]s?)?|l[aeo]s?)$")
_INFINITIVE = ("ar", "er", "ir", "ír")


class Spanish(Snowball):
    """Spanish: Snowball stems, with lemmas and left-out accents from a word list."""

    name = "es"
    algorithm = "spanish"
    genitives = frozenset({"de", "del", "para"})
    has_lemmas = head_first = True
    function_words = """
        el la lo los las un una unos unas al del
        este esta esto estos estas ese esa eso esos esas aquel aquella aquello aquellos aquellas
        cada algún algun alguna algunos algunas algo alguien
        yo me mi mí mis tú tu te ti tus él ella ello ellos ellas le les se su sus usted ustedes
        nos nosotros nosotras nuestro nuestra nuestros nuestras os vosotros vuestro vuestra
        que qué quien quién quienes quiénes cual cuál cuales cuáles cuyo cuya cuando cuándo
        donde dónde adónde como cómo cuanto cuánto cuanta cuánta cuantos cuántos cuantas cuántas
        soy eres es somos son eran fue fueron sea sean será serán sería sido siendo ser
        estoy está estamos están estan estaba estaban estar
        he has ha hemos han había habia habían hay haya haber puede pueden puedo debe deben
        a ante con de desde en entre hacia hasta para por según segun tras durante
        y e o u ni pero sino si porque aunque pues mientras también tambien muy tan ya no
    """

    def dictionary_forms(self, key: str) -> Sequence[str]:
        if self.listing(key).lemmas or not (pronouns := _ATTACHED_PRONOUNS.search(key)):
            return super().dictionary_forms(key)
        # The verb of "guárdalo" has its accent only because the pronoun follows.
        hosts = (key[: pronouns.start()], key[: key.rfind("l")] if "l" in pronouns[0] else "")
        for host in filter(None, (*hosts, *map(without_accents, hosts))):
            # The list knows "guarda" only as a noun.
            for lemma in (self.listing(host).lemmas.split("\t")[0], f"{host}r"):
                if lemma.endswith(_INFINITIVE) and self.listing(lemma).inflects:
                    return [lemma]
        return []


class French(Snowball):
    """French: Snowball stems, with lemmas and left-out accents from a word list."""

    name = "fr"
    algorithm = "french"
    genitives = frozenset({"de", "du", "des", "d", "à", "en", "pour"})
    has_lemmas = head_first = True
    function_words = """
        l d j m n s t c qu jusqu lorsqu puisqu quoiqu quelqu
        le la les un une des du de au aux ce cet cette ces ceci cela ça celui celle ceux celles
        chaque quelque quelques
        je me moi mon ma mes tu te toi ta tes il elle on se soi lui sa ses y en
        nous notre nos vous votre vos ils elles eux leur leurs
        qui que quoi dont où quand comment pourquoi combien quel quelle quels quelles
        lequel laquelle lesquels lesquelles
        suis es est êtes sont était etait étaient sera seront serait soit fut être etre
        ai a avons avez ont avait avaient aurait eu avoir peut peux peuvent doit doivent
        à dans par pour sur avec chez entre depuis jusque dès lors
        et ou mais donc ni si comme parce lorsque puisque aussi très tres alors ne pas
    """


class Italian(Snowball):
    """Italian: Snowball stems, with lemmas and left-out accents from a word list."""

    name = "it"
    algorithm = "italian"
    genitives = frozenset({"di", "del", "della", "dei", "delle", "d", "da", "per"})
    has_lemmas = head_first = True
    function_words = """
        il lo la i gli le l un uno una d di del dello della dei degli delle dell
        a al allo alla ai agli alle all da dal dallo dalla dai dagli dalle dall
        in nel nello nella nei negli nelle nell su sul sullo sulla sui sugli sulle sull
        con per tra fra questo questa questi queste quello quella quelli quelle ogni
        io mi me mio mia tu ti te tuo tua lui lei si suo sua suoi sue noi ci voi vi loro ne
        che chi cui quale quali quando dove come perché quanto quanti quanta quante
        è sono sei era erano sia essere ho hai ha hanno aveva avere può possono deve
        e ed o ma se anche molto non già poi così
    """


class Portuguese(Snowball):
    """Portuguese: Snowball stems, with lemmas and left-out accents from a word list."""

    name = "pt"
    algorithm = "portuguese"
    genitives = frozenset({"de", "do", "da", "dos", "das", "para"})
    has_lemmas = head_first = True
    function_words = """
        o a os as um uma uns umas de do da dos das em no na nos nas num numa ao aos à às
        por pelo pela pelos pelas para pra com entre até desde
        este esta isto estes estas esse essa isso esses essas aquele aquela cada
        eu me meu minha tu te você vocês ele ela eles elas lhe se seu sua seus suas nós nosso nossa
        que quem qual quais quando onde como quanto quantos quanta quantas porque
        é são sou era eram foi foram ser está estão estava estar tem têm tinha ter
        há pode podem deve
        e ou mas nem também muito já não
    """
