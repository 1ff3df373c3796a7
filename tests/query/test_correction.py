import random
import string

import pytest

from clirsearch import Document, Engine
from helpers import ids

TEXTS = {
    "zh": {
        "en": "Kernel parameters. A backup with aptitude. The restaurant has disk space. "
        "Drill KD4410. A colour form. Mr Miller, the recieve function.",
        "zh": "忘记密码时请联系管理员。我们用Kubernetes部署。",
    },
    "de": {"en": "The network kernel is down.", "de": "Die Waschmaschine schleudert."},
    "ru": {"ru": "Пароль, объект, хорошо. Самара. Условия доставки. Docker. Щука и жильё."},
    "ja": {"ja": "図書館は休みです。古いカメラ。東京のぽぷりん。竹とラーメン。"},
}


@pytest.fixture(scope="module")
def engines(tmp_path_factory, install):
    made = {}

    def engine(code):
        if code not in made:
            install(code)
            made[code] = Engine.create(tmp_path_factory.mktemp(code), [code, "en"])
            made[code].add(Document(id, text, language=id) for id, text in TEXTS[code].items())
        return made[code]

    return engine


def corrected(engine, query):
    return [each.corrected for each in engine.search(query).corrections]


@pytest.mark.parametrize(
    ("code", "typed", "meant"),
    [
        ("zh", "kernal parameters", "kernel"),
        ("zh", "bakcup", "backup"),
        ("zh", "abckup", "backup"),
        ("zh", "aptitdue", "aptitude"),
        ("zh", "resturant", "restaurant"),
        ("zh", "parramaters", "parameters"),
        ("zh", "Kubernetis", "Kubernetes"),
        ("zh", "diskspace", "disk space"),
        ("de", "kernal", "kernel"),
        ("de", "goverment", "government"),
        ("de", "Regirung", "Regierung"),
        ("de", "Netzwek", "Netzwerk"),
        ("de", "Waschmaschiene", "Waschmaschine"),
        ("ru", "пороль", "пароль"),
        ("ru", "gfhjkm", "пароль"),
        ("ru", "j,]trn", "объект"),
        ("ru", "[jhjij", "хорошо"),
        ("ru", "вщслук", "docker"),
        ("ru", "Dostavka", "Доставка"),
        ("ru", "dostavka", "доставка"),
        ("ru", "shchuka", "щука"),
        ("ru", "schuka", "щука"),
        ("ja", "としょかん", "図書館"),
        ("ja", "としょかんの本", "図書館"),
        ("ja", "toshokan", "図書館"),
    ],
)
def test_what_was_meant(engines, code, typed, meant):
    assert corrected(engines(code), typed) == [meant]


@pytest.mark.parametrize(
    ("code", "query"),
    [
        ("zh", "recieve"),
        ("zh", "KD4411 4411 --bakcup my_bakcup"),
        ("zh", "kennel dsk foam"),
        ("zh", "Mr Millar"),
        ("zh", "dianying"),
        ("zh", "systemd numpy"),
        ("de", "Netzwerkschrankschlüssel"),
        ("ru", "hello, world."),
        ("ja", "take"),
        ("ja", "ぽぷりん"),
    ],
)
def test_what_is_left_alone(engines, code, query):
    assert corrected(engines(code), query) == []


def test_a_typo_is_corrected_by_the_dictionary_and_translated(engines):
    assert ids(engines("zh").search("pasword")) == ["zh"]


def test_nothing_is_corrected_without_documents(make_engine):
    assert corrected(make_engine(), "pasword") == []


def test_only_the_first_doubtful_words_are_examined(engines):
    letters = random.Random(0)
    junk = " ".join("".join(letters.choices(string.ascii_lowercase, k=9)) for _ in range(20))
    assert corrected(engines("zh"), f"bakcup {junk} aptitdue") == ["backup"]
