"""Maximum flows in every variant: directed or not, with capacities on links, nodes or both."""
