import pytest
from django.http import HttpRequest, HttpResponse
from django.test import Client, override_settings
from django.urls import path
from rig import token

from kinesic import KinesicError
from kinesic.django import get_client, get_verdict, protect


def show_id(request: HttpRequest) -> HttpResponse:
    verdict = get_verdict(request)
    return HttpResponse(verdict.id if verdict else "")


@protect("signup")
async def show_id_async(request: HttpRequest) -> HttpResponse:
    return show_id(request)


urlpatterns = [path("sync", protect("signup")(show_id)), path("async", show_id_async)]


@pytest.mark.parametrize("view", ["/sync", "/async"])
def test_a_good_token_passes_once_and_a_wrong_secret_never(view: str) -> None:
    form = {"kinesic-token": token()}
    assert Client().get(view).status_code == 200
    with override_settings(KINESIC_SECRET="ksk_wrong"), pytest.raises(KinesicError):
        Client().post(view, form)
    assert [Client().post(view, form).status_code for _ in range(2)] == [200, 403]


@pytest.mark.parametrize(("proxies", "ip"), [([], "127.0.0.1"), (["127.0.0.1"], "192.0.2.9")])
def test_forwarding_counts_only_from_a_trusted_proxy(proxies: list[str], ip: str) -> None:
    headers = {"kinesic-token": token(), "x-forwarded-for": "192.0.2.9"}
    with override_settings(KINESIC_TRUSTED_PROXIES=proxies):
        response = Client().post("/sync", headers=headers)
    assert get_client().assessment(response.content.decode())["ip"] == ip
