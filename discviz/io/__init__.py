"""Reading and writing graphs and set systems, one module per format."""
