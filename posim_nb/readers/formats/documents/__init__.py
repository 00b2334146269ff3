"""Nested lists and objects, as JSON holds them, into tables, trees and graphs."""
