"""The load types. A new type is one class here, listed in LOAD_TYPES."""

from typing import ClassVar

import numpy as np

from .. import caltrans, elastic, forces, lateral, vehicles
from ..algebra import Value, at_most, step
from ..quantity import Rule
from ..units import Dimension, Units
from .model import Footprint, Load, LoadType, Place, listed

_ORDERED = Rule(lambda load: load.L2 >= load.L1, "L2 must be at least L1")


class Uniform(LoadType):
    word = "uniform"
    clause = "Caltrans Eq. 5-1-1"
    needs = ("Q", "K")
    is_elastic = False
    is_surface = True
    function = "UNIFORM_SH"
    symbols = "Q: pressure on the whole surface. K: earth pressure coefficient, active or at rest."

    def pressure(self, load: Load, at: Place) -> Value:
        return caltrans.uniform(load.Q, load.K)

    def force(self, load: Load, at: Place) -> Value:
        return forces.uniform(load.Q, load.K, at.z)

    def footprint(self, load: Load, units: Units) -> Footprint:
        return Footprint(0.0, None)


class Strip(LoadType):
    word = "strip"
    clause = "Caltrans Eq. 5-1-2"
    needs = ("Q", "L1", "L2")
    rules = (_ORDERED,)
    function = "STRIP_SH"
    symbols = (
        "Q: pressure. L1, L2: near and far edge. β: angle that the strip subtends. α: angle from the "
        "vertical to the bisector of β. Also AASHTO Eq. 3.11.6.2-1."
    )

    def pressure(self, load: Load, at: Place) -> Value:
        return elastic.strip(load.Q, load.L1, load.L2, at.z)

    def force(self, load: Load, at: Place) -> Value:
        return forces.strip(load.Q, load.L1, load.L2, at.z)


class UsaceStrip(Strip):
    method = "usace"
    clause = "USACE EM 1110-2-2502"
    function = "STRIP_USACE_SH"
    symbols = (
        "Q: pressure. L1, L2: near and far edge. c: the middle. β: angle that the strip subtends. α: angle "
        "from the vertical to the middle."
    )

    def pressure(self, load: Load, at: Place) -> Value:
        return elastic.strip_usace(load.Q, load.L1, load.L2, at.z)

    def force(self, load: Load, at: Place) -> Value:
        return forces.strip_usace(load.Q, load.L1, load.L2, at.z)


class Line(LoadType):
    word = "line"
    needs = ("Q", "L1")
    Q_dimension = Dimension.LINE_LOAD
    ordinary_Q = None


_LINE_SYMBOLS = "Q: load per length along the wall. L1: its distance from the wall face."


class CaltransLine(Line):
    method = "caltrans"
    clause = "Caltrans Eq. 5-1-3, 5-1-4"
    is_elastic = False
    needs_height = True
    function = "LINE_SH"
    symbols = f"{_LINE_SYMBOLS} m ≤ 0.4 has its own equation."

    def pressure(self, load: Load, at: Place) -> Value:
        return caltrans.line(load.Q, load.L1, at.height, at.z)

    def force(self, load: Load, at: Place) -> Value:
        return forces.caltrans_line(load.Q, load.L1, at.height, at.z)


class ElasticLine(Line):
    method = "elastic"
    clause = "Boussinesq line load"
    is_singular = True
    function = "LINE_ELASTIC_SH"
    symbols = f"{_LINE_SYMBOLS} Twice Boussinesq's stress, as for a rigid wall."

    def pressure(self, load: Load, at: Place) -> Value:
        return elastic.line(load.Q, load.L1, at.z)

    def force(self, load: Load, at: Place) -> Value:
        return forces.elastic_line(load.Q, load.L1, at.z)


class _PointLoad(LoadType):
    word = "point"
    needs = ("Q", "L1")
    Q_dimension = Dimension.FORCE
    ordinary_Q = vehicles.HEAVY_WHEEL

    def footprint(self, load: Load, units: Units) -> Footprint:
        return Footprint(load.L1, load.L1, 0.0)

    def wheels(self, load: Load, units: Units) -> list[vehicles.Wheel]:
        return [vehicles.Wheel("", load.Q, load.L1, load.Y)]


class CaltransPoint(_PointLoad):
    method = "caltrans"
    clause = "Caltrans Eq. 5-1-5 to 5-1-7"
    may_have = ("Y",)
    function = "POINT_SH"
    is_elastic = False
    needs_height = True
    symbols = (
        "Q: force. L1: its distance from the wall face. θ: angle in plan between the load and the section, "
        "in degrees. f: the share cos²(1.1θ) that reaches the section. m ≤ 0.4 has its own equation."
    )

    def pressure(self, load: Load, at: Place) -> Value:
        return caltrans.point(load.Q, load.L1, at.height, at.z, at.y)

    def force(self, load: Load, at: Place) -> Value:
        facing = load.Q * caltrans.offset_factor(load.L1, at.y)
        return forces.caltrans_point(facing, load.L1, at.height, at.z)


class ElasticPoint(_PointLoad):
    method = "elastic"
    clause = "Boussinesq point load"
    may_have = ("Y", "Nu")
    is_singular = True
    function = "POINT_ELASTIC_SH"
    symbols = (
        "Q: force. L1: its distance from the wall face. Twice Boussinesq's stress, with Poisson's ratio "
        "ν = 0.5 unless given."
    )

    def pressure(self, load: Load, at: Place) -> Value:
        return elastic.point(load.Q, load.L1, at.z, at.y, load.Nu)

    def force(self, load: Load, at: Place) -> Value:
        return forces.elastic_point(load.Q, load.L1, at.z, at.y, load.Nu)


class Ramp(LoadType):
    word = "ramp"
    clause = "Boussinesq, integrated over a ramp"
    needs = ("Q", "Q2", "L1", "L2")
    rules = (_ORDERED,)
    function = "RAMP_SH"
    symbols = (
        "Q: pressure at L1. Q2: pressure at L2. s: its slope. q: the pressure that it would have at the "
        "wall face. The elastic line load, integrated from L1 to L2."
    )

    def pressure(self, load: Load, at: Place) -> Value:
        return elastic.ramp(load.Q, load.Q2, load.L1, load.L2, at.z)

    def force(self, load: Load, at: Place) -> Value:
        return forces.ramp(load.Q, load.Q2, load.L1, load.L2, at.z)


class Area(LoadType):
    word = "area"
    clause = "Boussinesq, integrated over an area"
    rules = (_ORDERED,)
    needs = ("Q", "L1", "L2", "Length")
    may_have = ("Y", "Nu")
    function = "AREA_SH"
    symbols = (
        "Twice Boussinesq's stress, as for a rigid wall. Q: pressure. Poisson's ratio ν is 0.5 unless "
        "given. Four rectangles with a corner at the section make up the area: L2 by b2, L2 by b1, L1 by b2 "
        "and L1 by b1."
    )

    def pressure(self, load: Load, at: Place) -> Value:
        return elastic.area(load.Q, load.L1, load.L2, load.Length, at.z, at.y, load.Nu)

    def force(self, load: Load, at: Place) -> Value:
        return forces.area(load.Q, load.L1, load.L2, load.Length, at.z, at.y, load.Nu)

    def footprint(self, load: Load, units: Units) -> Footprint:
        return Footprint(load.L1, load.L2, load.Length / 2)


class _Truck(LoadType):
    word = "hs20"
    needs = ("L1",)
    may_have = ("Y",)
    is_traffic = True
    is_truck = True
    function = "TRUCK_SH"

    def footprint(self, load: Load, units: Units) -> Footprint:
        far = load.L1 + units.constant(vehicles.WHEEL_GAUGE)
        return Footprint(load.L1, far, units.constant(vehicles.AXLE_SPACING))

    def wheels(self, load: Load, units: Units) -> list[vehicles.Wheel]:
        return vehicles.wheels(load.L1, load.Y, units, self.direction)

    def heaviest(self, load: Load, units: Units) -> Value:
        return units.constant(vehicles.HEAVY_WHEEL)


_WHEEL_SYMBOLS = (
    "L1: near wheel line. x: far wheel line. y: middle axle. The wheels are numbered rear, middle and "
    "front, on the near line and then on the far one."
)


class CaltransTruck(_Truck):
    method = "caltrans"
    clause = "HS-20, Caltrans 5-1.04"
    is_elastic = False
    needs_height = True
    symbols = f"{_WHEEL_SYMBOLS} ΣQ: one wheel line as a Caltrans point load opposite the section."

    def pressure(self, load: Load, at: Place) -> Value:
        return vehicles.truck(load.L1, at.height, at.z, at.y, at.units, self.direction)

    def force(self, load: Load, at: Place) -> Value:
        lines = vehicles.facing_loads(load.L1, at.y, at.units, self.direction)
        return sum(forces.caltrans_point(Q, x, at.height, at.z) for Q, x in lines)


class ElasticTruck(_Truck):
    method = "elastic"
    clause = "HS-20 as Boussinesq point loads"
    is_singular = True
    symbols = f"{_WHEEL_SYMBOLS} Each is an elastic point load with ν = 0.5."

    def pressure(self, load: Load, at: Place) -> Value:
        return vehicles.elastic_truck(load.L1, at.z, at.y, at.units, self.direction)

    def force(self, load: Load, at: Place) -> Value:
        wheels = vehicles.wheels(load.L1, at.y, at.units, self.direction)
        return sum(forces.elastic_point(Q, x, at.z, y, 0.5) for _, Q, x, y in wheels)


class _BackedTruck(_Truck):
    word = "hs20-perpendicular"
    direction = "perpendicular"

    def footprint(self, load: Load, units: Units) -> Footprint:
        far = load.L1 + 2 * units.constant(vehicles.AXLE_SPACING)
        return Footprint(load.L1, far, units.constant(vehicles.WHEEL_GAUGE) / 2)


_AXLE_SYMBOLS = (
    "L1: rear axle. x: middle axle, and then front axle. y: the truck's centerline. The wheels are numbered "
    "in pairs, from the rear axle."
)


class CaltransBackedTruck(_BackedTruck, CaltransTruck):
    symbols = f"{_AXLE_SYMBOLS} ΣQ: one axle as a Caltrans point load opposite the section."


class ElasticBackedTruck(_BackedTruck, ElasticTruck):
    symbols = f"{_AXLE_SYMBOLS} Each is an elastic point load with ν = 0.5."


class Track(LoadType):
    word = "e80"
    clause = "Cooper E80 by Eq. 5-1-2"
    needs = ("L1",)
    may_have = ("Tie",)
    is_rail = True
    ordinary_Q = None
    function = "RAIL_SH"
    symbols = (
        "L1: offset from the wall face to the track's center. q: an axle's load over the axle spacing and "
        "the tie's length, as a strip from a to b. Impact is left out, unless a Factor gives it."
    )
    rules = (
        Rule(lambda load: load.Tie / 2 <= load.L1, "L1, the track center, must be at least half the tie"),
    )

    def pressure(self, load: Load, at: Place) -> Value:
        return vehicles.rail(load.L1, at.z, load.Tie, at.units)

    def force(self, load: Load, at: Place) -> Value:
        return forces.strip(*vehicles.rail_strip(load.L1, load.Tie, at.units), at.z)

    def footprint(self, load: Load, units: Units) -> Footprint:
        return Footprint(load.L1 - load.Tie / 2, load.L1 + load.Tie / 2)


class Pressure(LoadType):
    word = "pressure"
    clause = "direct entry"
    needs = ("Q",)
    may_have = ("Q2", "To")
    is_elastic = False
    is_lateral = True
    ordinary_Q = caltrans.ALTERNATE
    takes_multiples = ("Q", "Q2", "Depth", "To")
    function = "PRESSURE_SH"
    symbols = (
        "Q: lateral pressure at Depth. Q2: that at the depth To. t: the height between them, or z if the "
        "pressure has no end."
    )
    rules: ClassVar[tuple[Rule, ...]] = (
        Rule(lambda load: (load.To == 0) | (load.To > load.Depth), "To must be deeper than Depth"),
        Rule(lambda load: (load.To > 0) | (load.Q2 == load.Q), "Q2 needs To, the depth at which it acts"),
    )

    def pressure(self, load: Load, at: Place) -> Value:
        given = lateral.given(load.Q, load.Q2, self._height(load, at), at.z)
        return np.where(load.follows_on & at_most(at.z, 0.0), 0.0, given)

    def force(self, load: Load, at: Place) -> Value:
        return forces.given(load.Q, load.Q2, self._height(load, at), at.z)

    def end(self, load: Load) -> Value:
        return load.To

    def footprint(self, load: Load, units: Units) -> Footprint:
        return Footprint(0.0, None)

    def _height(self, load: Load, at: Place) -> Value:
        return step("t", np.where(load.To > 0, load.To - load.Depth, at.z))


class Horizontal(LoadType):
    word = "horizontal"
    clause = "AASHTO 3.11.6.3"
    needs = ("Q", "L2", "Phi")
    Q_dimension = Dimension.LINE_LOAD
    is_elastic = False
    is_lateral = True
    ordinary_Q = None
    function = "HORIZONTAL_SH"
    symbols = (
        "Q: horizontal force per length, toward the wall. L2: far edge of its footing. φ: the soil's "
        "friction angle Phi, in degrees. l: depth of the triangle of pressure. The method is as FHWA "
        "NHI-10-025 Example E5 applies it."
    )
    rules = (Rule(lambda load: load.L2 > 0, "L2, the footing's far edge, must be above 0"),)

    def pressure(self, load: Load, at: Place) -> Value:
        return lateral.horizontal(load.Q, load.L2, load.Phi, at.z)

    def force(self, load: Load, at: Place) -> Value:
        return forces.horizontal(load.Q, load.L2, load.Phi, at.z)

    def end(self, load: Load) -> Value:
        return load.Depth + lateral.triangle_depth(load.L2, load.Phi)

    def footprint(self, load: Load, units: Units) -> Footprint:
        # The near edge is not given, so the footing may reach the wall.
        return Footprint(0.0, load.L2)


class Earth(Pressure):
    """A soils report's seismic increment, apparent pressure or fluid pressure."""

    word = "earth"
    other_words = ("seismic",)
    is_surcharge = False
    rules = (
        *Pressure.rules,
        Rule(
            lambda load: np.equal(load.traffic, 0), "Traffic must be no, since earth pressure is no surcharge"
        ),
    )


LOAD_TYPES = listed(
    Uniform(),
    Strip(),
    CaltransLine(),
    ElasticLine(),
    CaltransPoint(),
    ElasticPoint(),
    Ramp(),
    Area(),
    CaltransTruck(),
    ElasticTruck(),
    Track(),
    UsaceStrip(),
    Pressure(),
    Horizontal(),
    Earth(),
    CaltransBackedTruck(),
    ElasticBackedTruck(),
)
TYPE_WORDS = tuple(dict.fromkeys(kind.word for kind in LOAD_TYPES))
METHOD_WORDS = tuple(dict.fromkeys(kind.method for kind in LOAD_TYPES if kind.method))
