"""Spanish and French. Their stop lists leave out words that are nouns too, such as "son"."""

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
    has_lemmas = True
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
    has_lemmas = True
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
