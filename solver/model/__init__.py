"""The mixed-integer model: one file a technology, each written over the slices of the year."""
