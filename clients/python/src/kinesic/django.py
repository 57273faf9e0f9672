"""For Django: the ``protect`` decorator, and ``assess`` for views that decide by themselves.

Settings: ``KINESIC_URL`` and ``KINESIC_SECRET``, which default to the environment's, and optionally
``KINESIC_TRUSTED_PROXIES``, ``KINESIC_TIMEOUT`` and ``KINESIC_FAIL_OPEN``.
"""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, Unpack, cast

from asgiref.sync import iscoroutinefunction, sync_to_async
from django.conf import settings
from django.http import HttpRequest, HttpResponseBase, HttpResponseForbidden

from . import Kinesic, Submission, TrustedProxies, Verdict

__all__ = ["assess", "get_client", "get_verdict", "protect"]

#: The form field, or for a body with no fields, the header.
TOKEN = "kinesic-token"
SAFE_METHODS = ("GET", "HEAD", "OPTIONS")

View = TypeVar("View", bound=Callable[..., Any])
OnStopped = Callable[[HttpRequest, Verdict], HttpResponseBase | None]


def _refuse(_request: HttpRequest, _verdict: Verdict) -> HttpResponseBase:
    """Gives no reasons, which would teach a bot what to change."""
    message = "We could not accept this form. Please go back and try again.\n"
    return HttpResponseForbidden(message, content_type="text/plain; charset=utf-8")


def protect(
    action: str,
    *,
    fields: Callable[[HttpRequest], Submission] = lambda _request: {},
    on_stopped: OnStopped = _refuse,
) -> Callable[[View], View]:
    """Assesses each request but GET, HEAD and OPTIONS before a sync or async view runs.

    ``action`` is the form's ``data-kinesic``. ``fields`` adds to the assessment, such as ``email``.
    ``on_stopped`` answers a ``challenge`` or a ``block``, or returns None to run the view anyway.
    """
    if not action or not isinstance(action, str):
        raise TypeError("Name the form's data-kinesic, as in @protect('signup').")

    def guard(request: HttpRequest) -> HttpResponseBase | None:
        if request.method in SAFE_METHODS:
            return None
        submission: Submission = {"action": action, **fields(request)}
        verdict = assess(request, **submission)
        return on_stopped(request, verdict) if verdict.stopped else None

    def decorate(view: View) -> View:
        def guarded(request: HttpRequest, *args: object, **kwargs: object) -> object:
            return guard(request) or view(request, *args, **kwargs)

        # The sync client serves here too: under WSGI, each async view gets a new event loop.
        async def guarded_async(request: HttpRequest, *args: object, **kwargs: object) -> object:
            return await sync_to_async(guard)(request) or await view(request, *args, **kwargs)

        return cast(View, wraps(view)(guarded_async if iscoroutinefunction(view) else guarded))

    return decorate


def assess(request: HttpRequest, **submission: Unpack[Submission]) -> Verdict:
    """Takes the token, the visitor's address and the headers from the request."""
    proxies = TrustedProxies(getattr(settings, "KINESIC_TRUSTED_PROXIES", ()))
    peer, hops = request.META.get("REMOTE_ADDR"), request.headers.get("x-forwarded-for")
    visitor: Submission = {"ip": proxies.client_address(peer, hops), "headers": request.headers}
    token = request.POST.get(TOKEN) or request.headers.get(TOKEN)
    verdict = get_client().assess(token, **(visitor | submission))
    request.META["kinesic.verdict"] = verdict
    return verdict


def get_verdict(request: HttpRequest) -> Verdict | None:
    """None if the request was not assessed."""
    return request.META.get("kinesic.verdict")


def get_client() -> Kinesic:
    """The client that the settings describe."""
    return _client(
        getattr(settings, "KINESIC_URL", None),
        getattr(settings, "KINESIC_SECRET", None),
        timeout=getattr(settings, "KINESIC_TIMEOUT", 3.0),
        fail_open=getattr(settings, "KINESIC_FAIL_OPEN", True),
    )


_client = lru_cache(maxsize=1)(Kinesic)
