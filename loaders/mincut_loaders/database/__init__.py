"""From `Tables` into Neo4j."""
