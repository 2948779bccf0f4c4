"""Short rational generating functions and the operations on them."""
