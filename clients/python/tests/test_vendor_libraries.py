"""Published siteverify clients, unmodified, with only their URL and secret set."""

import pytest
from django.core.exceptions import ValidationError
from django.forms import Field
from flask import Flask
from flask_wtf import FlaskForm, RecaptchaField
from hcaptcha import fields as hcaptcha
from rig import BLOCKING_SECRET, SECRET, URL, token
from turnstile import fields as turnstile


@pytest.mark.parametrize("kind", [turnstile.TurnstileField, hcaptcha.hCaptchaField])
def test_a_django_field_accepts_a_token_once(kind: type[Field]) -> None:
    assert turnstile.VERIFY_URL.startswith(URL)
    assert hcaptcha.VERIFY_URL.startswith(URL)
    fresh = token()
    assert kind().clean(fresh) == fresh
    with pytest.raises(ValidationError) as refusal:
        kind().clean(fresh)
    assert str(refusal.value.code).startswith("invalid_")


def flask_accepts(path: str, secret: str, response: str) -> bool:
    app = Flask(__name__)
    app.config.update(
        RECAPTCHA_VERIFY_SERVER=URL + path, RECAPTCHA_PRIVATE_KEY=secret, WTF_CSRF_ENABLED=False
    )
    form = type("Signup", (FlaskForm,), {"recaptcha": RecaptchaField()})
    with app.test_request_context(method="POST", data={"g-recaptcha-response": response}):
        return bool(form().validate())


def test_flask_wtf_accepts_a_token_once() -> None:
    fresh = token()
    assert flask_accepts("/recaptcha/api/siteverify", SECRET, fresh)
    assert not flask_accepts("/recaptcha/api/siteverify", SECRET, fresh)


def test_a_client_that_ignores_the_score_stops_bots_on_the_turnstile_path() -> None:
    assert flask_accepts("/turnstile/v0/siteverify", SECRET, token())
    assert not flask_accepts("/turnstile/v0/siteverify", BLOCKING_SECRET, token("block"))
