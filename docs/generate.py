"""Writes the pages that come from the code: python docs/generate.py"""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import groupby
from pathlib import Path
from typing import Any

from xl_surcharge import calculate, udfs
from xl_surcharge._core.site import Site
from xl_surcharge._core.soil.diagram import soil_diagram
from xl_surcharge._core.soil.model import Layer, Settings, Soil
from xl_surcharge._core.soil.profile import Profile
from xl_surcharge._core.units import Constant, Dimension
from xl_surcharge._examples import EXAMPLES
from xl_surcharge._functions import FUNCTIONS
from xl_surcharge._functions.parameters import Number, Parameter, Word

FUNCTIONS_PAGE = """# Worksheet functions

<!-- Written by docs/generate.py from the functions' declarations. -->

All of these work with [the add-in](addin.md) and [from Python](python.md).
[`submit`](submit-and-check.md) can turn one that is marked *plain* into an ordinary formula, and most also
work [without the add-in](lambda.md).

A function with no `units` argument works in any consistent units. But `APPC_SH` takes feet, and `EARTH_SH`,
`WATER_SH` and `WEDGE_SH` follow the setting `Units`.

Numeric arguments may be ranges: a column of depths gives a column, and a column against a row gives a
grid. A blank optional argument takes its default. The arguments must fit together: `L2` cannot be less
than `L1`, and `Hs` must be at least 10 ft.

[Input](input.md) describes the load table, and [Soil and water](soil.md) the layers and settings.
"""
VALIDATION_PAGE = """# Validation

<!-- Written by docs/generate.py. A test fails if it is stale, or if a value is outside its tolerance. -->

Each computed value stands beside the published one. For the Caltrans examples,
[Sources](sources.md#the-examples-geometry) explains the tolerances and the geometry, which was fitted.
Values are in psf unless a unit is given.
The two benches are not published: their figures come from a separate trial wedge of our own.
"""
INDEPENDENT_CHECKS = """
## Other checks

| What | Against | Agreement required |
|---|---|---|
| All 1,600 cells of Appendix C | The printed tables | 0.0055 psf |
| Strip, ramp, area, elastic line and point | Numerical integration of Boussinesq's point load | 1e-8 |
| `SURCHARGE_FORCE` | Simpson's rule on 20,001 depths between jumps, and closed forms | 1e-6 |
| `SURCHARGE_MOMENT`, and the results per pile | The midpoint rule on 40,000 depths | 2e-4 |
| `WORST_SECTION`, `MIN_SETBACK` | Brute force | 1e-5 of the force; 0.1 % of the distance |
| Ka, Kac, Kaf, the slip angle, Coulomb's Kp | A numerical trial wedge | See `tests/soil` |
| The force under any ground, with layers and water | A separate search | 0.1 % to slopes of 25°; 1 % to 50° |
| `K_SEISMIC` | A numerical trial wedge with its inertia | 1e-5 |
| Every pressure in an edited calc package | Python, after LibreOffice recalculates | 1e-9, or 1e-10 psf |
| Its force, peak and their depths | The same | 0.2 % |
| Every value that a package stores | LibreOffice | 1e-9 |
| Every named LAMBDA | Python, after formulon and IronCalc calculate it | 1e-9 |
| The equations printed in a package | Python, with the printed text run as arithmetic | 1e-8 |

The random cases are seeded.
"""


def table(*rows: tuple[str, ...]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:], ""])


def units_of(dimension: Dimension) -> str:
    return " or ".join(dict.fromkeys(unit for unit in (dimension.us, dimension.si) if unit))


def argument_row(parameter: Parameter) -> tuple[str, ...]:
    unit, default = "", "" if parameter.is_required else "none"
    if isinstance(parameter, Word) and parameter.default:
        default = f'"{parameter.default}"'
    if isinstance(parameter, Number):
        unit, value = units_of(parameter.quantity.dimension), parameter.quantity.default
        if value is not None:
            shown = f"{value.us:g} {value.dimension.us}" if isinstance(value, Constant) else f"{value:g}"
            default = parameter.quantity.default_help or shown
    return f"`{parameter.name}`", parameter.help, unit, parameter.allowed, default


def argument_table(rows: Iterable[tuple[str, ...]]) -> str:
    return table(("Argument", "Meaning", "Unit", "Allowed", "Default"), *rows)


def common_arguments() -> list[tuple[str, ...]]:
    """For each name, the row that most functions have, if several do."""
    counts = Counter(argument_row(each) for function in FUNCTIONS.values() for each in function.parameters)
    by_name: dict[str, tuple[str, ...]] = {}
    for row, count in counts.most_common():
        if count > 1:
            by_name.setdefault(row[0], row)
    return sorted(by_name.values(), key=lambda row: row[0].lower())


def functions_page() -> str:
    functions = sorted(FUNCTIONS.values(), key=lambda function: function.name)
    common = common_arguments()
    parts = [
        FUNCTIONS_PAGE,
        ", ".join(f"[{each.name}](#{each.name.lower()})" for each in functions) + "\n",
        "## Common arguments\n\nA function's own table has only those that differ from these.\n",
        argument_table(common),
    ]
    for function in functions:
        facts = [f"Source: {function.source}", units_of(function.gives), "*plain*" * function.is_plain]
        example = f"`={function.name}({function.example})`"
        if function.is_plain:
            example += f" gives {function(*eval(f'[{function.example}]')):.5g}"
        parts += [
            f"## {function.name}\n\n{function.summary}\n",
            f"`{function.signature}`. {'; '.join(filter(None, facts))}.\n",
        ]
        if own := [row for row in map(argument_row, function.parameters) if row not in common]:
            parts.append(argument_table(own))
        parts.append(f"Example: {example}.\n")
    return "\n".join(parts)


def fhwa_example_e4() -> list[tuple[str, str, float]]:
    def soil(earth_factor: float, traffic_factor: float) -> Any:
        traffic = [{"Type": "uniform", "Q": 250, "K": 0.333, "Factor": traffic_factor}]
        layers = [{"Thickness": 25.64, "Gamma": 125, "Ka": 0.333}]
        settings = {"LoadFactorEarth": earth_factor}
        return calculate(traffic, 25.64, rules="none", soil=layers, settings=settings).soil

    plain, factored = soil(1, 1), soil(1.5, 1.75)
    return [
        ("Earth force, k/ft", "13.68", plain["earth_force"]),
        ("Traffic force, k/ft", "2.13", plain["surcharge_force"]),
        ("Earth moment, k-ft/ft", "116.94", plain["earth_moment"]),
        ("Traffic moment, k-ft/ft", "27.36", plain["surcharge_moment"]),
        ("Factored force, k/ft", "24.26", factored["total_force"]),
    ]


def benches() -> list[tuple[str, str, str, Any, float]]:
    cases = ((10, 32, [(5, 0), (25, 10)], 1863, 6152), (15, 34, [(4, 0), (16, 8)], 4938, 22765))
    rows = []
    for H, phi, points, force, moment in cases:
        layers = [{"Thickness": H, "Gamma": 120, "Phi": phi}]
        soil = calculate([["Type"]], H, soil=layers, ground=[["Distance", "Rise"], *points]).soil
        source = f"Bench: H {H} ft, 120 pcf, φ {phi}°, ground through {points[0]} and {points[1]}"
        rows.append((source, "Force, lb/ft", str(force), soil["earth_force"], round(force / 1000)))
        rows.append((source, "Moment, lb-ft/ft", str(moment), soil["earth_moment"], round(moment / 1000)))
    return rows


def published_values() -> list[tuple[str, str, str, Any, float]]:
    """Source, case, the value as printed, ours, and the tolerance."""
    table_5_3, appendix = (EXAMPLES / f"{name}_loads.csv" for name in ("table_5_3", "appendix_c_example"))
    groundhog = [{"Type": "strip", "Q": 100, "L1": 3, "L2": 5}]
    sand = Soil((Layer(15, 100, 30, GammaSat=122.4, OCR=2),), Settings(State="rest", WaterBehind=10))
    at_rest = soil_diagram(sand, Site((), 15), [0, 15]).resultants
    force = at_rest["earth"].force + at_rest["water"].force
    depth = sum(at_rest[part].force * at_rest[part].depth for part in ("earth", "water")) / force
    slope = Profile(Soil((Layer(10, 20, 17.5),), Settings(Units="si", Beta=45, SlopeHeight=3)))

    def by_depth(
        source: str, case: str, printed: dict[float, str], ours: Callable[[float], Any], tolerance: float
    ) -> Any:
        return [(source, f"{case} at {h:g} ft", value, ours(h), tolerance) for h, value in printed.items()]

    truck = {2: "77.3", 4: "150.4", 6: "144.1", 8: "113.1", 10: "84.6"}
    lane = {2: "150.1", 4: "171.5", 6: "149.3", 8: "121.4", 10: "96.4"}
    design = {2: "72", 4: "109.5", 6: "128.9", 8: "137.9", 10: "140.4", 12: "138.4", 14: "133.6", 16: "126.8"}
    combined = {0: "72.00", 5: "193.03", 10: "283.47", 15: "316.29", 20: "322.32"}
    alternate = {0: "100.00", 5: "202.77", 10: "287.47", 15: "344.03", 20: "372.33"}
    method_a = calculate([["Type"]], 10, rules="ladbs-cantilever", efp=30)
    e5 = "FHWA NHI-10-025, Example E5"
    braking = [{"Type": "horizontal", "Q": 5550, "L2": 8.66, "Phi": 34}]
    e7 = "FHWA NHI-10-025, Example E7"
    shaken = udfs.K_SEISMIC(30, 0.206, 30)
    das = "Das, Principles of Geotechnical Engineering"
    return [
        *by_depth("Caltrans Table 5-2", "HS-20", truck, lambda h: udfs.TRUCK_SH(6, 10, h), 0.1),
        *by_depth("Caltrans Table 5-2", "Lane", lane, lambda h: udfs.STRIP_SH(300, 3, 15, h), 0.1),
        *by_depth("Caltrans Table 5-3", "Design", design, lambda h: udfs.DESIGN_SH(table_5_3, 16, h), 0.15),
        (
            "Caltrans Appendix C",
            "250 psf from 6 to 20 ft, h = 12 ft",
            "83.6",
            udfs.APPC_SH(250, 6, 20, 12),
            0.05,
        ),
        *by_depth(
            "Caltrans Appendix C",
            "Road and building",
            combined,
            lambda h: udfs.DESIGN_SH(appendix, 20, h),
            0.05,
        ),
        *by_depth(
            "Caltrans Appendix C",
            "Alternate traffic",
            alternate,
            lambda h: udfs.DESIGN_SH(appendix, 20, h, rules="caltrans-alternate"),
            0.05,
        ),
        ("AASHTO practice problem", "Choice B, in ksf", "0.30", udfs.STRIP_SH(0.64, 4, 14, 4), 0.005),
        ("AASHTO practice problem", "Its USACE working", "339", udfs.STRIP_USACE_SH(640, 4, 14, 4), 0.5),
        ("LADBS P/BC 2017-141", "Method A", "105", udfs.LADBS_A_SH(30, 10, 0, "cantilever"), 0.005),
        ("LADBS P/BC 2017-141", "The same as a job's design pressure", "105", method_a.peak, 0.005),
        *(
            ("FHWA NHI-10-025, Example E4", case, printed, ours / 1000, 0.005)
            for case, printed, ours in fhwa_example_e4()
        ),
        (e5, "Horizontal load at 6.04 ft, ksf", "0.43", udfs.HORIZONTAL_SH(5.55, 8.66, 34, 6.04), 0.005),
        (
            e5,
            "Depth of its triangle, ft",
            "16.29",
            3 * udfs.SURCHARGE_FORCE(braking, 30, rules="none")[1],
            0.005,
        ),
        (
            e5,
            "Soil for traffic on the abutment, ft",
            "2.96",
            udfs.EQUIV_HEIGHT(10.35, 0, "us", "perpendicular"),
            0.01,
        ),
        ("groundhog's tests", "Strip at 5 m, kPa", "11.85", udfs.STRIP_SH(100, 3, 5, 5), 0.005),
        (
            "groundhog's tests",
            "Its force, kN/m",
            "121.83",
            udfs.SURCHARGE_FORCE(groundhog, 19, "si", rules="none")[0],
            0.005,
        ),
        (das, "Ka for φ 28°, δ 0°", "0.3610", udfs.K_ACTIVE(28, 0), 0.00005),
        (das, "Ka for φ 30°, δ 5°", "0.3189", udfs.K_ACTIVE(30, 5), 0.00005),
        (das, "Ka for φ 32°, δ 10°", "0.2853", udfs.K_ACTIVE(32, 10), 0.0001),
        (das, "Example 13.1, force, lb/ft", "8380", force, 5),
        (das, "Example 13.1, its height, ft", "4.8", 15 - depth, 0.05),
        (
            das,
            "Example 13.9, seismic force, kN/m",
            "56.0",
            udfs.K_SEISMIC(30, 0.2, 15) * 15.5 * 4**2 / 2,
            0.1,
        ),
        (e7, "KAE", "0.4785", shaken, 0.0005),
        (e7, "Seismic force, k/ft", "19.65", shaken * 0.125 * 25.64**2 / 2, 0.005),
        *benches(),
        ("GEO4 2.7", "Steep slope as surcharge, kPa", "41.08", slope.ground.excess, 0.005),
        (
            "Caltrans' chart",
            "Kp for φ 30°, δ 15°, by `caquot`",
            "4.7",
            udfs.K_PASSIVE(30, 15, method="caquot"),
            0.1,
        ),
    ]


def validation_page() -> str:
    parts = [VALIDATION_PAGE]
    for source, values in groupby(published_values(), key=lambda value: value[0]):
        rows = [
            (
                case,
                printed,
                f"{ours:.{len(printed.partition('.')[2]) + 1}f}",
                f"{tolerance:.5f}".rstrip("0").rstrip("."),
            )
            for _, case, printed, ours, tolerance in values
        ]
        parts.append(table((source, "Published", "Computed", "Tolerance"), *rows))
    return "\n".join(parts) + INDEPENDENT_CHECKS


PAGES = {"functions.md": functions_page, "validation.md": validation_page}

if __name__ == "__main__":
    for name, page in PAGES.items():
        Path(__file__).with_name(name).write_text(page(), encoding="utf-8", newline="\n")
