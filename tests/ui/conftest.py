import pytest


@pytest.fixture(autouse=True)
def every_screen_is_patient(patient):
    """Also one that a test builds without the main window."""
