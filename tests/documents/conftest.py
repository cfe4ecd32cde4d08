import pytest

from tests.documents import wheel_shop
from tests.support.depot import new_depot


@pytest.fixture(scope="session")
def shop(tmp_path_factory):
    """Shared, so a test only reads it."""
    with new_depot(tmp_path_factory.mktemp("shop") / "formular.db") as depot:
        yield wheel_shop.work(depot)
