"""Meep and MPB, with one file for each kind of problem."""

import atexit

import meep as mp

# Standard output carries the answers.
mp.verbosity(0)
atexit.unregister(mp.report_elapsed_time)
