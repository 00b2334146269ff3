import pytest

from tests.widgets.picker.user import User


@pytest.fixture
def user(tmp_path, monkeypatch):
    """A new Picker in an empty folder."""
    monkeypatch.chdir(tmp_path)
    made = User()
    yield made
    made.picker.close()
