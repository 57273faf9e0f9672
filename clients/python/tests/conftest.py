import django
from django.conf import settings
from rig import SECRET, URL

settings.configure(
    ALLOWED_HOSTS=["testserver"],
    ROOT_URLCONF="test_django",
    KINESIC_URL=URL,
    KINESIC_SECRET=SECRET,
    KINESIC_TIMEOUT=60,
    # The vendors' libraries read these when they are imported.
    TURNSTILE_VERIFY_URL=f"{URL}/turnstile/v0/siteverify",
    TURNSTILE_SECRET=SECRET,
    TURNSTILE_TIMEOUT=60,
    HCAPTCHA_VERIFY_URL=f"{URL}/siteverify",
    HCAPTCHA_SECRET=SECRET,
    HCAPTCHA_TIMEOUT=60,
)
django.setup()
