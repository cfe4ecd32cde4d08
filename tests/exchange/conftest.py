import pytest

from tests.support.depot import new_depot


@pytest.fixture
def other(tmp_path):
    """A second workstation."""
    with new_depot(tmp_path / "other" / "formular.db") as opened:
        yield opened
