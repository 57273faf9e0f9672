"""Why a call has no answer."""


class KinesicError(Exception):
    """The call was refused, or reached something that is not a scorer. It never fails open."""

    def __init__(self, message: str, code: str = "unavailable", status: int | None = None) -> None:
        super().__init__(message)
        #: One of the scorer's error codes, or ``unexpected_reply``.
        self.code = code
        self.status = status


class ScorerUnavailableError(KinesicError):
    """No answer in time, or nothing but 5xx."""


def unavailable(cause: str) -> ScorerUnavailableError:
    return ScorerUnavailableError(f"The Kinesic scorer is unavailable: {cause}.")


def unexpected_reply(status: int) -> KinesicError:
    message = f"The reply ({status}) is not a Kinesic scorer's. Check the URL and any proxy."
    return KinesicError(message, "unexpected_reply", status)
