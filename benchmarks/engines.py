"""nDCG@10 of Whoosh and of running servers, attached and with rendered queries, in one run.

python benchmarks/engines.py CORPUS QUERIES QRELS [--solr URL]... [--opensearch URL]...

--opensearch also takes Elasticsearch. Each server gets an index of a new name, dropped at the end.
"""

import argparse
import gzip
import json
import re
import shutil
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import ir_measures
import requests

from clirsearch import Document, Engine, read_queries
from clirsearch.evaluation import read_qrels

NAME = f"clirsearch-benchmark-{uuid.uuid4().hex[:8]}"
MANUAL = Path(__file__).parent.parent / "docs" / "solr.md"
Search = Callable[[str], Sequence[str]]


def call(method: str, url: str, **options: Any) -> Any:
    reply = requests.request(method, url, timeout=300, **options)
    if not reply.ok:
        raise SystemExit(f"{url}: {reply.text[:500]}")
    return reply.json()


class Run:
    def __init__(self, given: argparse.Namespace, folder: Path) -> None:
        self.given, self.folder = given, folder
        self.languages = [given.source, "en"]
        with (gzip.open if given.corpus.endswith(".gz") else open)(given.corpus, "rb") as lines:
            self.texts = {each["_id"]: each["text"] for each in map(json.loads, lines)}
        self.queries = {q.id: q.text for q in list(read_queries(given.queries))[: given.first]}
        self.qrels = {
            id: each for id, each in read_qrels(given.qrels).items() if id in self.queries
        }

    def report(self, name: str, search: Search) -> None:
        start, measure = time.perf_counter(), ir_measures.nDCG @ 10
        run = {
            id: {hit: float(-rank) for rank, hit in enumerate(search(text))}
            for id, text in self.queries.items()
        }
        total = sum(each.value for each in ir_measures.iter_calc([measure], self.qrels, run))
        each_ms = 1000 * (time.perf_counter() - start) / len(run)
        print(f"{name}: {total / len(self.qrels):.3f} ({each_ms:.0f} ms a query)", flush=True)

    def engine(self, **settings: Any) -> Engine:
        return Engine.create(tempfile.mkdtemp(dir=self.folder), self.languages, **settings)

    def searched(self, name: str, engine: Engine) -> None:
        search = partial(engine.search, k=10, languages="en", snippets=False)
        self.report(name, lambda text: [hit.id for hit in search(text).hits])

    def attached(self, backend: str, url: str, field: str) -> None:
        indexes = {"en": {"index": NAME, "fields": [field]}}
        with self.engine(backend={"name": backend, "nodes": [url], "indexes": indexes}) as engine:
            self.searched(f"{url} {backend}", engine)

    def rendered(self, url: str, format: str, field: str, send: Search, whoosh: Engine) -> None:
        """Without any text of the collection, and with its statistics."""
        for name, engine in (("alone", Engine.translator(self.languages)), ("trained", whoosh)):
            render = partial(engine.render, format=format, to="en", fields=[field])
            self.report(f"{url} {format}, {name}", lambda text: send(render(text)))


def on_opensearch(run: Run, url: str, whoosh: Engine) -> None:
    def send(query: Any) -> list[str]:
        query = {"query_string": {"query": query}} if isinstance(query, str) else query
        found = call("POST", f"{url}/{NAME}/_search", json={"query": query, "_source": False})
        return [hit["_id"] for hit in found["hits"]["hits"]]

    body = {"type": "text", "analyzer": run.given.analyzer}
    settings = {"number_of_shards": run.given.shards, "number_of_replicas": 0}
    index = {"settings": settings, "mappings": {"properties": {"body": body}}}
    call("PUT", f"{url}/{NAME}", json=index)
    try:
        pairs = (({"index": {"_id": id}}, {"body": text}) for id, text in run.texts.items())
        lines = "".join(json.dumps(line) + "\n" for pair in pairs for line in pair)
        headers = {"Content-Type": "application/x-ndjson"}
        if call("POST", f"{url}/{NAME}/_bulk?refresh=true", data=lines, headers=headers)["errors"]:
            raise SystemExit(f"{url} refused some documents")
        run.attached("opensearch-attached", url, "body")
        for format in ("opensearch", "lucene"):
            run.rendered(url, format, "body", send, whoosh)
    finally:
        call("DELETE", f"{url}/{NAME}")


@contextmanager
def solr_index(url: str, shards: int, configset: str = "_default") -> Iterator[bool]:
    """Whether it is a collection of a SolrCloud."""
    is_cloud = call("GET", f"{url}/admin/info/system")["mode"] == "solrcloud"
    if is_cloud:
        admin, drop = "collections", f"DELETE&name={NAME}"
        create = f"numShards={shards}&collection.configName={configset}"
    else:
        admin, drop = "cores", f"UNLOAD&core={NAME}&deleteInstanceDir=true"
        create = f"configSet={configset}"
    call("GET", f"{url}/admin/{admin}?action=CREATE&name={NAME}&{create}")
    try:
        yield is_cloud
    finally:
        call("GET", f"{url}/admin/{admin}?action={drop}")


def solr_ids(url: str, query: str, **parameters: str) -> list[str]:
    found = call("POST", f"{url}/{NAME}/select", data={"q": query, "fl": "id", **parameters})
    return [each["id"] for each in found["response"]["docs"]]


def solr_add(run: Run, url: str, *fields: str) -> None:
    documents = [{"id": id, **dict.fromkeys(fields, text)} for id, text in run.texts.items()]
    call("POST", f"{url}/{NAME}/update?commit=true", json=documents)


def on_solr(run: Run, url: str, whoosh: Engine) -> None:
    field = "body_txt_en"
    with solr_index(url, run.given.shards) as is_cloud:
        solr_add(run, url, field)
        run.attached("solr-attached", url, field)
        if is_cloud:
            return
        run.rendered(url, "lucene", field, partial(solr_ids, url), whoosh)
    if run.given.solr_home:
        with_synonyms(run, url, whoosh)


def with_synonyms(run: Run, url: str, whoosh: Engine) -> None:
    """The manual's field type against the same text without synonyms."""
    configsets = run.given.solr_home / "configsets"
    own = shutil.copytree(configsets / "_default", configsets / NAME)
    try:
        synonyms = "".join(whoosh.query_synonyms(run.given.source, "en")).encode()
        (own / "conf" / "translations.txt").write_bytes(synonyms)
        print(f"synonyms: {len(synonyms.splitlines()):,} lines, {len(synonyms):,} bytes")
        field_type = re.findall(r"```json\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[0]
        with solr_index(url, 1, NAME):
            field = {"add-field": {"name": "translated", "type": "text_en_translated"}}
            call("POST", f"{url}/{NAME}/schema", json=json.loads(field_type) | field)
            solr_add(run, url, "body_txt_en", "translated")
            for name, field_name in (("no synonyms", "body_txt_en"), ("synonyms", "translated")):
                send = partial(solr_ids, url, defType="edismax", qf=field_name)
                run.report(f"{url} {name}", send)
    finally:
        shutil.rmtree(own)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("corpus", "queries", "qrels"):
        parser.add_argument(name)
    parser.add_argument("--solr", action="append", default=[], help="ends in /solr")
    parser.add_argument("--solr-home", type=Path, help="a lone node's, to try the synonyms")
    parser.add_argument("--opensearch", "--elasticsearch", action="append", default=[])
    parser.add_argument("--analyzer", default="english", help="for --opensearch")
    parser.add_argument("--shards", type=int, default=1)
    parser.add_argument("--source", default="zh", help="the queries' language")
    parser.add_argument("--first", type=int, default=300, help="how many queries")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        run = Run(given, Path(folder))
        with run.engine() as whoosh:
            whoosh.add(Document(id, text, language="en") for id, text in run.texts.items())
            run.searched("whoosh", whoosh)
            for url in given.opensearch:
                on_opensearch(run, url.rstrip("/"), whoosh)
            for url in given.solr:
                on_solr(run, url.rstrip("/"), whoosh)


if __name__ == "__main__":
    main()
