"""Plugins as a third party wrote them for 0.1.0.

Never change this file. If it stops working, so do theirs: give the base class a default."""

import json
import re
from collections import defaultdict

from clirsearch.plugin import (
    Backend,
    Boolean,
    Candidate,
    Generator,
    Group,
    Hit,
    IndexReader,
    IndexWriter,
    Language,
    Pruner,
    Ranking,
    Token,
    document_from_json,
    document_to_json,
    filter_term,
    filter_terms,
    hookimpl,
    idf,
    option,
    positioned_terms,
)


def _load(folder):
    path = folder / "documents.json"
    return json.loads(path.read_text("utf-8")) if path.exists() else {}


class JsonReader(IndexReader):
    def __init__(self, folder, language, k1):
        self._rows, self._language, self._k1 = _load(folder), language, k1
        self._places = defaultdict(lambda: defaultdict(set))
        for id, row in self._rows.items():
            for term, position in row["terms"]:
                self._places[term][id].add(position)

    def count(self):
        return len(self._rows)

    def get(self, ids):
        return [document_from_json(self._rows[id]["document"]) for id in ids if id in self._rows]

    def documents(self):
        return iter(self.get(list(self._rows)))

    def search(self, query, limit, filters):
        wanted = [{filter_term(name, v) for v in values} for name, values in filters.items()]
        scores = {
            id: score
            for id, score in self._scores(query).items()
            if all(each.intersection(self._rows[id]["keywords"]) for each in wanted)
        }
        whole = sum(group.boost * self._idf(group) for group in query.groups()) or 1.0
        best = sorted(scores, key=lambda id: (-scores[id], id))[:limit]
        return Ranking([Hit(each, scores[each.id] / whole) for each in self.get(best)], len(scores))

    def _scores(self, node):
        if isinstance(node, Group):
            weight = node.boost * self._idf(node) * (self._k1 + 1)
            return {id: weight * n / (n + self._k1) for id, n in self._counts(node).items()}
        assert isinstance(node, Boolean), f"0.1.0 has no {type(node).__name__} in a query"
        must = [self._scores(clause) for clause in node.must]
        should = [self._scores(clause) for clause in node.should]
        ids = set.intersection(*map(set, must)) if must else set().union(*should)
        ids = ids.difference(*map(self._scores, node.must_not))
        return {id: sum(each.get(id, 0.0) for each in must + should) for id in ids}

    def _idf(self, group):
        return idf(len(self._counts(group)), self.count())

    def _counts(self, group):
        counts = defaultdict(float)
        for text, weight, slop in group.alternatives:
            pattern = self._language.pattern(text, slop == 0)
            for id, starts in self._places.get(pattern[0][1], {}).items() if pattern else ():
                if found := sum(self._stands(id, start, pattern, slop) for start in starts):
                    counts[id] += weight * found
        return counts

    def _stands(self, id, start, pattern, slop):
        return all(
            any(abs(at - start - offset) <= slop for at in self._places.get(term, {}).get(id, ()))
            for offset, term in pattern
        )


class JsonWriter(IndexWriter):
    def __init__(self, folder, language):
        self._folder, self._language, self._rows = folder, language, _load(folder)

    def add(self, document):
        self._rows[document.id] = {
            "document": document_to_json(document),
            "terms": positioned_terms(document, self._language),
            "keywords": filter_terms(document),
        }

    def delete(self, id):
        self._rows.pop(id, None)

    def commit(self):
        self._folder.mkdir(parents=True, exist_ok=True)
        draft = self._folder / "draft.json"
        draft.write_text(json.dumps(self._rows), "utf-8")
        draft.replace(self._folder / "documents.json")

    def abort(self):
        self._rows = {}


class JsonFile(Backend):
    """One JSON file a language, searched in memory."""

    name = "json-file"
    k1 = option(1.2, "how slowly repeats of a word stop counting", minimum=0.1)

    def reader(self, folder, language):
        return JsonReader(folder, language, self.k1)

    def writer(self, folder, language):
        return JsonWriter(folder, language)


class TokiPona(Language):
    """Words are runs of letters, and never inflect."""

    name = "tok"

    def words(self, text):
        return [
            Token(match[0].lower(), match.start(), match.end(), position)
            for position, match in enumerate(re.finditer(r"\w+", text))
        ]


class Slang(Generator):
    """Knows words that no dictionary has."""

    name = "released-slang"
    weight = option(0.5, "the weight of its candidates", minimum=0)

    def propose(self, word, language, context):
        known = {("zh", "en", "电影"): "flick", ("tok", "en", "soweli"): "critter"}
        if text := known.get((language, context.target.name, word.source)):
            yield Candidate(text, self.weight, self.name)


class Longest(Pruner):
    """Keeps the longest candidates."""

    name = "released-longest"
    keep = option(1, "how many", minimum=1)

    def prune(self, word):
        ranked = sorted(word.candidates, key=lambda candidate: -len(candidate.text))
        return word.keeping(ranked[: self.keep], "the longest")


@hookimpl
def clirsearch_backends():
    return [JsonFile]


@hookimpl
def clirsearch_languages():
    return [TokiPona]


@hookimpl
def clirsearch_generators():
    return [Slang]


@hookimpl
def clirsearch_pruners():
    return [Longest]
