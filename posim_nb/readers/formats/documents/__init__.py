"""JSON and YAML: nested lists and objects into tables, trees and graphs."""
