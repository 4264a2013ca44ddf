"""Where mincut keeps what it can make again."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """Holds compiled kernels, Neo4j's libraries and the plugin's jar."""
    return Path(os.environ.get("MINCUT_CACHE") or platformdirs.user_cache_path("mincut")).absolute()
