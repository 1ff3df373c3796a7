def expect(actual: object, wanted: object, rule: str) -> None:
    """Not an `assert`, so that it explains itself outside pytest and under `python -O`."""
    if actual != wanted:
        raise AssertionError(f"{rule}: expected {wanted!r}, got {actual!r}")


def require(holds: object, rule: str, seen: object) -> None:
    if not holds:
        raise AssertionError(f"{rule}, but got {seen!r}")
