"""networkx's slow tests run only with `-m slow`, as `make test-networkx` runs them."""


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: one of networkx's own slow tests")


def pytest_collection_modifyitems(config, items):
    if config.option.markexpr != "slow":
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]
