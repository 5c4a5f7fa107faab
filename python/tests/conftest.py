import signal

import pytest

import sagbi


@pytest.fixture
def miller():
    """The algebra of the examples in Miller's paper."""
    generators = ["2x^2+xy", "2y^2", "3xy"]
    return sagbi.Subalgebra(generators, ring="ZZ", variables="x, y", order="deglex")


@pytest.fixture
def endless():
    """The basis of this algebra has one element in each degree (Robbiano and Sweedler)."""
    return sagbi.Subalgebra("x+y, xy, xy^2", ring="QQ", variables="x, y")


@pytest.fixture(autouse=True)
def hear_ctrl_c():
    """A shell starts a background job with SIGINT ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
