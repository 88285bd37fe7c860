"""Solving a program: running CBC and HiGHS, progress, stopping, and the fast method for hourly studies."""
