//! Fast queries on large trees.
