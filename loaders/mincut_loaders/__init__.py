"""Reads graphs from files, networkx and pandas, and loads them into Neo4j."""

from .errors import LoadError
from .loading import LoadResult, load
from .options import AUTO, Auto
from .reading import read
from .tables import Tables

__all__ = ["AUTO", "Auto", "LoadError", "LoadResult", "Tables", "load", "read"]
