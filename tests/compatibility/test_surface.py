import mincut
from support import surface


def test_every_promise_is_kept():
    assert len(surface.promised()) > 100
    assert sorted(surface.promised() - surface.present()) == []


def test_nothing_became_public_by_accident():
    """If it is meant, run `python -m support.surface` in tests/."""
    assert sorted(surface.present() - surface.promised()) == []
    assert sorted([*mincut._HOMES, "instances"]) == sorted(mincut.__all__)
