"""Check an electromagnetic solver against benchmarks and published figures.

Each function runs the `fieldproof` program that this package carries, so its verdicts are those of the command line.
"""

from fieldproof_em._catalogue import Export, cases, describe, export
from fieldproof_em._checks import Options, Result, accept, check, verify
from fieldproof_em._fields import Field
from fieldproof_em._program import FieldproofError, InputError, NoAnswerError, Unsupported
from fieldproof_em._solve import DoubtfulResultWarning, Solution, exact, solve

__all__ = [
    "DoubtfulResultWarning",
    "Export",
    "Field",
    "FieldproofError",
    "InputError",
    "NoAnswerError",
    "Options",
    "Result",
    "Solution",
    "Unsupported",
    "accept",
    "cases",
    "check",
    "describe",
    "exact",
    "export",
    "solve",
    "verify",
]
