"""Turkish, Arabic, Hindi, Indonesian and Vietnamese: the Asian languages with spaces."""

import re
from collections.abc import Sequence

from clirsearch_plugins.languages.stemmed import Snowball

_HALF_NASAL = re.compile("[ङञणनम]्(?=[क-घच-झट-ढत-धप-भ])")


class Turkish(Snowball):
    """Turkish: Snowball stems, with lemmas and left-out accents from a word list."""

    name = "tr"
    algorithm = "turkish"
    has_lemmas = True
    function_words = """
        bir bu şu o her ben sen biz siz onlar benim senin onun bunu bunun buna
        ne kim nerede nasıl neden niçin hangi kaç mi mı mu mü
        için ile gibi kadar göre olarak olan olduğu
        ve veya ya da de ama fakat ki ise çünkü eğer değil çok daha en
    """

    def dictionary_forms(self, key: str) -> Sequence[str]:
        # Case folding knows no Turkish, and gives İ a second dot.
        plain = key.replace("i\u0307", "i")
        return [plain, *super().dictionary_forms(plain)]


class Arabic(Snowball):
    """Arabic: Snowball stems. Vowel points, hamza and the form of the digits are optional."""

    name = "ar"
    algorithm = "arabic"
    scripts = ("Arabic",)
    has_lemmas = head_first = True
    function_words = """
        في من إلى الى على عن مع حتى عند بين و أو او ثم لكن أن ان إن
        لا لم لن ما ماذا هل كيف أين متى لماذا
        هذا هذه ذلك تلك الذي التي الذين هو هي هم أنا انا نحن أنت كان كانت يكون قد كل إذا ذات ذو
    """


class Hindi(Snowball):
    """Hindi: Snowball stems. The nukta is optional, and a half nasal may be written as a dot."""

    name = "hi"
    algorithm = "hindi"
    scripts = ("Devanagari",)
    has_lemmas = True
    function_words = """
        का की के को में से पर ने तक लिए वाला वाली वाले और या लेकिन कि तो भी ही नहीं
        यह वह ये वे इस उस इन उन जो मैं हम आप तुम अपना अपनी अपने एक कोई कुछ
        क्या कौन कब कहाँ कहां क्यों कैसे है हैं था थी थे हो होता होती होते करें करना करने
    """

    def dictionary_forms(self, key: str) -> Sequence[str]:
        return [_HALF_NASAL.sub("ं", key), *super().dictionary_forms(key)]


class Indonesian(Snowball):
    """Indonesian: Snowball stems, with lemmas from a word list."""

    name = "id"
    algorithm = "indonesian"
    has_lemmas = head_first = True
    function_words = """
        yang ini itu sebuah para di ke dari pada untuk dengan oleh dalam tentang sebagai
        saya aku kamu anda dia ia kami kita mereka nya apa siapa mana kapan bagaimana mengapa berapa
        adalah ada akan sudah telah bisa dapat harus
        dan atau tetapi tapi jika kalau karena juga tidak
    """


class Vietnamese(Snowball):
    """Vietnamese: syllables, which the lexicon joins into words."""

    name = "vi"
    algorithm = ""
    head_first = True
    function_words = """
        của và là các những một này đó với cho trong để từ khi được bị đã sẽ đang rất cũng
        thì mà nhưng hoặc nếu vì tôi nó họ gì nào sao không có vào
    """
