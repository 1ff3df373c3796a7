from collections.abc import Iterable


def decoded(data: bytes, declared: Iterable[str], language: str) -> str:
    return data.decode()
