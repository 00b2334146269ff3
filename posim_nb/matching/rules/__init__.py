"""The rules that pair items. `matching/sequence.py` says which run, and in what sequence."""
