"""RDF in its usual syntaxes, and the hierarchies that SKOS, RDFS and OWL state in it."""
