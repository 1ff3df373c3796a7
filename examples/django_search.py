"""Keeps an index in step with a Django model. docs/shop.md shows how to use it."""

import threading

from django.db import transaction
from django.db.models.signals import post_delete, post_save


class SearchIndex:
    """The engine holds one document for each row of `queryset`, with the row's key as its id."""

    def __init__(self, engine, queryset, to_document):
        self.engine, self.queryset, self.to_document = engine, queryset, to_document
        self._local = threading.local()
        for signal in (post_save, post_delete):
            signal.connect(self._changed, sender=queryset.model, weak=False)

    def refresh(self, keys):
        """Index these rows as the database has them now, and delete those that it lacks."""
        rows = self.queryset.in_bulk(keys).values()
        return self.engine.update(add=map(self.to_document, rows), delete=keys)

    def rebuild(self):
        """Catch up in one commit, as after `bulk_create` or `update`, which send no signal."""
        indexed = [document.id for document in self.engine.documents()]
        rows = self.queryset.iterator(chunk_size=2_000)
        return self.engine.update(add=map(self.to_document, rows), delete=indexed)

    def _changed(self, instance, using, **_):
        vars(self._local).setdefault("keys", set()).add(instance.pk)
        # With robust, a failed write to the index is logged and does not fail the request.
        transaction.on_commit(self._flush, using=using, robust=True)

    def _flush(self):
        """A transaction's first callback writes all its rows. A rolled-back row is only reread."""
        if keys := vars(self._local).pop("keys", None):
            self.refresh(list(keys))
