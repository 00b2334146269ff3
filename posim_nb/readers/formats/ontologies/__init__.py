"""Ontologies and thesauri: OBO, OBO Graphs and RDF."""
