"""The physics of the FEniCSx adapter, one file for each kind."""
