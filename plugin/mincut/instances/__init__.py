"""The papers' hard instances: graphs whose node cuts answer another problem, so their answers are known.

>>> from mincut import instances
>>> instance = instances.generate("four-clique", 12, answer="no")
>>> instance.decode(instance.pairs()) is None
True
"""

from mincut.instances.cliques import four_clique
from mincut.instances.instance import Instance
from mincut.instances.matrices import matrix_product
from mincut.instances.seeded import generate
from mincut.instances.vectors import orthogonal_vectors

__all__ = ["Instance", "four_clique", "generate", "matrix_product", "orthogonal_vectors"]
