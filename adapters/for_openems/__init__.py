"""The benchmarks in openEMS, one file for each kind of device."""
