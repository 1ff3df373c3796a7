"""A shorter way from a request to its function and back, for what is asked on each keystroke."""

from collections.abc import Awaitable, Callable, Coroutine
from inspect import signature
from typing import Any, get_args, get_origin

from fastapi import Request, Response
from fastapi.params import Depends
from fastapi.responses import JSONResponse
from fastapi.routing import APIRoute
from pydantic import TypeAdapter, ValidationError
from pydantic_core import to_json


class QuickJSON(JSONResponse):
    def render(self, content: Any) -> bytes:
        return to_json(content, inf_nan_mode="null")


class QuickRoute(APIRoute):
    """Checks only the parameters that were sent, where FastAPI goes through all that there are.

    The function's signature is still the one declaration, and a request with a mistake goes to
    FastAPI, which words the error. The function is async and returns a `Response`. It takes
    `request`, query parameters with defaults, and async dependencies that take the request.
    """

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        thorough, endpoint = super().get_route_handler(), self.endpoint
        checks: dict[str, tuple[Callable[[Any], Any], bool]] = {}
        dependencies: dict[str, Callable[[Request], Awaitable[Any]]] = {}
        for name, parameter in signature(endpoint).parameters.items():
            if parameter.annotation is Request:
                continue
            kind, note = get_args(parameter.annotation)
            if isinstance(note, Depends) and note.dependency:
                dependencies[name] = note.dependency
            else:
                check = TypeAdapter(parameter.annotation).validate_python
                checks[name] = check, get_origin(kind) is tuple

        async def handle(request: Request) -> Response:
            sent, arguments = request.query_params, {}
            try:
                for name in sent.keys() & checks.keys():
                    check, repeats = checks[name]
                    arguments[name] = check(sent.getlist(name) if repeats else sent[name])
            except ValidationError:
                return await thorough(request)
            for name, dependency in dependencies.items():
                arguments[name] = await dependency(request)
            response: Response = await endpoint(request=request, **arguments)
            return response

        return handle
