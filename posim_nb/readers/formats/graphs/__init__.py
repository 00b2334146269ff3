"""The languages of graphs, and links written as plain text."""
