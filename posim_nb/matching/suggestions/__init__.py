"""Likely pairs among the items that found no partner. They are offered, never applied."""
