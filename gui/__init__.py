"""The desktop window. It shows what `solver` works out, and computes nothing itself."""
