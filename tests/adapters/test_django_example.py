"""examples/django_search.py on a real model and database."""

import runpy
from contextlib import suppress
from decimal import Decimal

import django
from django.conf import settings
from django.db import connection, models, transaction

from clirsearch import Document
from helpers import ROOT, ids


def test_the_index_follows_the_model(make_engine):
    database = {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}
    settings.configure(DATABASES={"default": database}, LOGGING_CONFIG=None, TIME_ZONE=None)
    django.setup()

    class Product(models.Model):
        name = models.TextField()
        price = models.DecimalField(max_digits=6, decimal_places=2)
        listed = models.BooleanField(default=True)

        class Meta:
            app_label = "shop"

    with connection.schema_editor() as editor:
        editor.create_model(Product)
    engine = make_engine()
    index = runpy.run_path(str(ROOT / "examples" / "django_search.py"))["SearchIndex"](
        engine,
        Product.objects.filter(listed=True),
        lambda row: Document(row.pk, None, row.name, "en", fields={"price": row.price}),
    )

    def lamps():
        return ids(engine.search("灯", sort="price"))

    with transaction.atomic():
        desk = Product.objects.create(pk=1, name="Desk lamp", price=Decimal("19.90"))
        floor = Product.objects.create(pk=2, name="Floor lamp", price=9)
        with suppress(ValueError), transaction.atomic():
            Product.objects.create(pk=3, name="Rolled-back lamp", price=1)
            raise ValueError
        assert list(engine.documents()) == []
    assert lamps() == ["2", "1"]

    with transaction.atomic():
        floor.delete()
        desk.price = 5
        desk.save()
    assert (lamps(), engine.get(1).fields) == (["1"], {"price": 5})

    Product.objects.update(listed=False)
    Product.objects.bulk_create([Product(pk=4, name="Wall lamp", price=30)])
    changes = index.rebuild()
    assert (changes.added, changes.deleted, lamps()) == (1, 1, ["4"])
    connection.close()
