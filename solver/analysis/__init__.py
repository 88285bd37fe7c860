"""Solving a study, and the questions that are answered by solving it again."""
