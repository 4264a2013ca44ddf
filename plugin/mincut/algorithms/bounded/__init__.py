"""Values capped at k where every link or node counts 1: the methods behind one interface, and their table."""
