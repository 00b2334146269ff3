"""Phylogenies and dendrograms: Newick, Nexus and saved linkage matrices."""
