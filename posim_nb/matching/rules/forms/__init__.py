"""Forms of one name: with or without a bracket, an acronym, a legal suffix or a small word."""
