"""Signature Version 4, for Amazon OpenSearch Service and its serverless collections."""

from hashlib import sha256
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from requests import PreparedRequest
from requests.auth import AuthBase

from clirsearch.plugin import ConfigError, StorageError, import_extra

_LOCAL_SOURCES = ("env", "shared-credentials-file", "config-file")  # botocore's names for them


class Signer(AuthBase):
    """Signs each attempt afresh, since a signature names its node and soon expires."""

    def __init__(self, service: str, region: str, use_roles: bool) -> None:
        self._session = import_extra("botocore.session", "aws").Session()
        self._auth = import_extra("botocore.auth", "aws").SigV4Auth
        self._request = import_extra("botocore.awsrequest", "aws").AWSRequest
        errors = import_extra("botocore.exceptions", "aws")
        self._errors = errors.BotoCoreError, errors.ClientError, RuntimeError
        self._service = service
        try:
            self._region = region or self._session.get_config_variable("region")
            if not self._region:
                raise ConfigError('signing needs a region; set aws_region = "eu-west-1" or such')
            self._credentials = self._found(use_roles)
        except self._errors as error:
            raise ConfigError(f"the AWS credentials cannot be read: {error}") from None
        if self._credentials is None:
            raise ConfigError(
                "no AWS credentials; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY"
                + ("" if use_roles else ", or aws_roles = true to use a role")
            )

    def __call__(self, request: PreparedRequest) -> PreparedRequest:
        address = urlsplit(request.url or "")
        body = request.body if isinstance(request.body, bytes) else b""
        signed = self._request(
            request.method,
            address._replace(query="").geturl(),
            {"X-Amz-Content-SHA256": sha256(body).hexdigest()},  # Serverless insists on it
            body,
            # Left in the address, the * of fields=* would be signed without its encoding.
            dict(parse_qsl(address.query, keep_blank_values=True)),
        )
        try:
            keys = self._credentials.get_frozen_credentials()
        except self._errors as error:
            raise StorageError(f"the AWS credentials cannot be renewed: {error}") from None
        self._auth(keys, self._service, self._region).add_auth(signed)
        request.headers.update(signed.headers.items())
        return request

    def _found(self, use_roles: bool) -> Any:
        """The other sources ask the machine's metadata service or Amazon, or run a program."""
        if not use_roles:
            chain = self._session.get_component("credential_provider")
            chain.providers = [each for each in chain.providers if each.METHOD in _LOCAL_SOURCES]
        return self._session.get_credentials()
