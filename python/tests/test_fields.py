"""Whole fields from Python: arrays, functions and files, by themselves and in a solver's answer."""

import numpy as np
import pytest
from scipy.special import j1, jnp_zeros

import fieldproof_em as fp

CENTRED = {"field": "potential_v", "set": {"offset_m": 0}}


def coax(points):
    return np.log(0.04 / np.hypot(points[:, 0], points[:, 1])) / np.log(0.04 / 0.012)


def ring(inner, outer, layers):
    """The points and the quadrangles between two circles."""
    radius, angle = np.meshgrid(np.linspace(inner, outer, layers + 1), np.linspace(0, 2 * np.pi, 8 * layers + 1))
    firsts = np.arange(radius.size).reshape(radius.shape)[:-1, :-1].reshape(-1, 1)
    points = np.column_stack([(radius * np.cos(angle)).ravel(), (radius * np.sin(angle)).ravel()])
    return points, firsts + [0, 1, layers + 2, layers + 1]


def test_arrays_and_a_function_give_their_error():
    points, cells = ring(0.012, 0.04, 24)
    too_high = fp.Field(1e3 * points, 1.01 * coax(points), cells)
    result = fp.check("eccentric-coax", too_high, length_unit="mm", **CENTRED)
    assert not result.ok and result.checks[0]["computed"] == pytest.approx(0.01, abs=5e-4)
    assert "1.010" in result.summary
    sampled = fp.check("eccentric-coax", lambda at: 1.01 * coax(at), **CENTRED)
    assert sampled.checks[0]["computed"] == pytest.approx(0.01)
    with pytest.raises(fp.InputError, match="3 values for 4825 points and 4608 cells"):
        fp.check("eccentric-coax", fp.Field(points, [1, 2, 3], cells), **CENTRED)


def test_a_degenerate_mode_may_be_turned_and_scaled():
    points, cells = ring(0, 0.01, 24)
    radius, angle = np.hypot(*points.T), np.arctan2(*points.T[::-1])

    def error(values):
        options = {"field": "axial_field_ratio", "set": {"family": "te"}}
        return fp.check("circular-guide", fp.Field(points, values, cells), **options).checks[0]["computed"]

    radial = j1(jnp_zeros(1, 1)[0] * radius / 0.01)
    assert error(-7 * radial * np.cos(angle - 1)) < 1e-3
    assert error(radial * (np.cos(angle) + 0.1 * np.cos(2 * angle))) == pytest.approx(0.1, rel=0.01)


def test_a_solver_hands_in_a_complex_field_with_its_own_time_factor():
    def solver(inputs):
        def conjugate(points):
            return np.conj(fp.exact("round-wire", points_m=points, **inputs)["potential_wb_per_m"])

        points, cells = ring(0, 0.024, 24)
        if inputs["frequency_hz"] != 5:
            raise fp.Unsupported("one frequency is enough")
        values = conjugate(np.pad(points, ((0, 0), (0, 1))))
        return {"fields": {"potential_wb_per_m": fp.Field(points, values, cells)}}

    options = {"tables": ["potential_wb_per_m"], "tolerance": 2e-3}
    assert "check --time-factor" in fp.check("round-wire", solver, **options).summary
    verdicts = [check["verdict"] for check in fp.check("round-wire", solver, time_factor="minus", **options).checks]
    assert verdicts == ["pass", "unanswered", "unanswered", "unanswered"]


def test_a_solver_s_function_is_sampled_in_the_domain_of_its_call():
    def solver(inputs):
        if inputs["time_s"] != 0.004:
            raise fp.Unsupported("one time is enough")
        size = np.exp(-((np.pi / 0.02) ** 2) * 0.004 / (2.5 * 4e-7 * np.pi * 3e7))
        return {"fields": {"potential_wb_per_m": lambda at: size * np.sin(np.pi * at[:, 0] / 0.02)}}

    assert fp.check("slab-decay", solver, tables=["potential_wb_per_m"]).checks[1]["computed"] < 1e-8
