"""Forces in closed form, against numerical integration of each type's pressure."""

import numpy as np
import pytest
from scipy.integrate import quad

from tests.support.sites import random_load
from xl_surcharge._core.loads import LOAD_TYPES, Load, Place, Strip
from xl_surcharge._core.units import US

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def drawn(rng, kind, **changes):
    row = random_load(rng, kind, close=rng.random() < 0.3) | changes
    return Load(kind, **{name: np.float64(row[name]) for name in kind.columns})


def assert_is_the_integral(load, z, y):
    def pressure(depth):
        return float(load.kind.pressure(load, Place(np.float64(depth), 14.0, y, US)))

    breaks = [*z * np.geomspace(1e-5, 0.5, 12), min(load.steps[-1] - load.Depth, z)]
    force = quad(pressure, 0, z, points=breaks, limit=200)[0]
    assert load.kind.force(load, Place(np.float64(z), 14.0, y, US)) == pytest.approx(
        force, rel=1e-6, abs=1e-7
    )


@pytest.mark.parametrize("kind", LOAD_TYPES, ids=repr)
def test_it_is_the_integral_of_the_pressure(kind):
    rng = np.random.default_rng(1)
    for _ in range(12):
        assert_is_the_integral(drawn(rng, kind), rng.uniform(0.2, 25), np.float64(rng.uniform(-15, 15)))


@pytest.mark.parametrize("kind", [k for k in LOAD_TYPES if not k.is_singular and k.word != "e80"], ids=repr)
def test_on_the_wall_face_and_with_an_edge_at_the_section(kind):
    load = drawn(np.random.default_rng(2), kind, L1=0, Length=8, Nu=0.3)
    for y in (0.0, 4.0, -4.0):
        assert_is_the_integral(load, 9.0, np.float64(y))
        assert load.kind.force(load, Place(np.float64(0), 14.0, np.float64(y), US)) == 0


@pytest.mark.parametrize("L1", [0, 1e-3, 0.01, 0.1, 0.9])
def test_the_usace_strip_however_close_and_however_deep(L1):
    load = Load(Strip().with_method("usace"), Q=np.float64(300), L1=np.float64(L1), L2=np.float64(1))
    for z in np.geomspace(1e-3, 1e3, 13):
        assert_is_the_integral(load, z, 0.0)
