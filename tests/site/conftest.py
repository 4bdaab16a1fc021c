from tests.browser.conftest import site  # noqa: F401
