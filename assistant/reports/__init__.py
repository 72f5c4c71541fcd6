"""The shift report, the graph, the dispatcher's papers, tables and bundles."""
