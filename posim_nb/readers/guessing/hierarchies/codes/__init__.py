"""Codes that spell out a hierarchy, such as 11, 111 and 1111: which lies under which."""
