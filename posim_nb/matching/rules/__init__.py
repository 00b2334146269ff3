"""One file to a rule. `matching/sequence.py` says which run, and in what sequence."""
