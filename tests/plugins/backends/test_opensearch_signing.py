"""Signed requests, checked on loopback by Amazon's published steps and without botocore."""

import hashlib
import hmac
import os
import re
import sys
from urllib.parse import parse_qsl, quote

import pytest

from clirsearch import ConfigError, MissingError, StorageError
from clirsearch.plugin import Backend
from opensearch_nodes import proxy
from servers import handling

SECRET = "a-secret/for+tests"


@pytest.fixture(autouse=True)
def _keys(monkeypatch, tmp_path):
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("AWS_ACCESS_KEY_ID", "TESTKEY")
    monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", SECRET)
    for name in ("AWS_CONFIG_FILE", "AWS_SHARED_CREDENTIALS_FILE", "BOTO_CONFIG"):
        monkeypatch.setenv(name, str(tmp_path / name))


def verify(request, body, _):
    pattern = r"AWS4-HMAC-SHA256 Credential=(\w+)/(\S+), SignedHeaders=(\S+), Signature=(\w+)"
    key_id, scope, names, signature = re.fullmatch(
        pattern, request.headers["Authorization"]
    ).groups()
    path, _, query = request.path.partition("?")
    pairs = sorted((quote(k, safe=""), quote(v, safe="")) for k, v in parse_qsl(query))
    digest = hashlib.sha256(body).hexdigest()
    canonical = [
        request.command,
        quote(path),
        "&".join(map("=".join, pairs)),
        "".join(f"{name}:{request.headers[name]}\n" for name in names.split(";")),
        names,
        digest,
    ]
    hashed = hashlib.sha256("\n".join(canonical).encode()).hexdigest()
    text = f"AWS4-HMAC-SHA256\n{request.headers['X-Amz-Date']}\n{scope}\n{hashed}"
    key = f"AWS4{SECRET}".encode()
    for part in (*scope.split("/"), text):
        key = hmac.digest(key, part.encode(), "sha256")
    if key.hex() != signature or request.headers["X-Amz-Content-SHA256"] != digest:
        return 403, {}
    return 200, {"key": key_id, "scope": scope.split("/")[1:3], "signed": names.split(";")}


@pytest.fixture(scope="module")
def connect(registry):
    with handling(proxy("", verify)) as url:
        yield (
            lambda **options: (
                registry.create(Backend, {"name": "opensearch", "nodes": [url], **options}).client
            )
        )


@pytest.mark.parametrize(("service", "roles"), [("es", False), ("aoss", True)])
def test_each_kind_of_request_is_signed(connect, monkeypatch, service, roles):
    monkeypatch.setenv("AWS_SESSION_TOKEN", "a-token")
    client = connect(aws_service=service, aws_region="eu-west-1", aws_roles=roles)
    replies = [
        client.call("GET", f"{quote('商品')}-*,b/_field_caps?fields=*"),
        client.call("POST", "a/_search?search_type=dfs_query_then_fetch", {"query": "电影"}),
        client.call("POST", "a/_bulk", lines=[{"index": {}}, {"text": "a"}]),
    ]
    signed = ["host", "x-amz-content-sha256", "x-amz-date", "x-amz-security-token"]
    assert replies == [{"key": "TESTKEY", "scope": ["eu-west-1", service], "signed": signed}] * 3


def test_a_profile_gives_the_keys_and_the_region(connect, monkeypatch, tmp_path):
    keys = f"aws_access_key_id = FILED\naws_secret_access_key = {SECRET}"
    (tmp_path / "AWS_SHARED_CREDENTIALS_FILE").write_text(f"[shop]\n{keys}\n")
    (tmp_path / "AWS_CONFIG_FILE").write_text("[profile shop]\nregion = us-east-2\n")
    monkeypatch.delenv("AWS_ACCESS_KEY_ID")
    monkeypatch.setenv("AWS_PROFILE", "shop")
    reply = connect(aws_service="es").call("GET", "a")
    assert (reply["key"], reply["scope"]) == ("FILED", ["us-east-2", "es"])


def test_what_is_wrong_is_named(connect, monkeypatch):
    options = {"aws_service": "es", "aws_region": "eu-west-1"}
    with pytest.raises(ConfigError, match="aws_region"):
        connect(aws_service="es")
    with pytest.raises(ConfigError, match="also set aws_service"):
        connect(aws_region="eu-west-1")
    monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", "wrong")
    with pytest.raises(StorageError, match="check the AWS credentials"):
        connect(**options).call("GET", "a")
    monkeypatch.delenv("AWS_ACCESS_KEY_ID")
    with pytest.raises(ConfigError, match=r"no AWS credentials.*aws_roles"):
        connect(**options)
    monkeypatch.setitem(sys.modules, "botocore.session", None)
    with pytest.raises(MissingError, match="extra 'aws'"):
        connect(**options)
