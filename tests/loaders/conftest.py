import pytest

from mincut_loaders import LoadError, read


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes to a file, and gives its path."""

    def save(content, name="graph"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def reading(saved):
    return lambda content, name="graph", **options: read(saved(content, name), **options)


@pytest.fixture
def refusal(reading):
    """The message with which a file is refused."""

    def refuse(content, name="graph", **options):
        with pytest.raises(LoadError) as caught:
            reading(content, name, **options)
        return str(caught.value)

    return refuse
