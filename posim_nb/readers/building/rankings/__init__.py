"""Ranks, scores, grades and criteria into orders."""
